/* Aligned calls use the bimethod; all others use the unary specs. */
interface I =
  class K { f: int; g: int; }
  public a: int
  meth double (x: int) : int
  meth put (x: K) : unit effects { wr {x}`f }
end
module M : I =
  meth double (x: int) : int = result := 2 * x;
  meth put (x: K) : unit = x.f := 1;
end
bimodule B (M | M) =
  meth double (x: int | x: int) : (int | int) requires { Agree x } ensures { Agree result } = |_ result := 2 * x _|;
  meth aligned (|) : (int | int) ensures { Agree result } = |_ result := double(double(1)) + 1 _|;
  meth unmet (x: int | x: int) : (int | int) = |_ result := double(x) _|; /* fails: precondition */
  meth split (|) : (int | int)
    ensures { Agree result } /* fails: postcondition */
  = ( result := double(1) | result := double(1) );
  meth recursive (n: int | n: int) : (int | int) requires { Agree n } ensures { Agree result }
  = If n > 0 | n > 0 then |_ result := n * recursive(n - 1) _|; end;
  meth put (x: K | x: K) : (unit | unit) = |_ x.f := 1 _|;
  meth inherited_effects (x: K, y: K | x: K) : (unit | unit) requires { <| x <> y <] }
    ensures { <| y.f = old(y.f) <] }
    ensures { [> x.f = old(x.f) |> } /* fails: postcondition */
  = |_ put(x) _|;
  meth scribble (x: K | x: K) : (unit | unit) = ( x.g := 1 | a := 1 );
  meth relay (x: K | x: K) : (unit | unit) = |_ scribble(x) _|;
  meth inferred_effects (x: K | x: K) : (unit | unit)
    ensures { Both (x.f = old(x.f)) /\ [> x.g = old(x.g) |> }
    ensures { <| x.g = old(x.g) <] } /* fails: postcondition */
    ensures { [> a = old(a) |> } /* fails: postcondition */
  = |_ relay(x) _|;
  meth declared_effects (|) : (unit | unit) effects { wr a | rd a } = |_ a := 1 _|; /* fails: write-effect */
  meth only_a_bimethod (|) : (int | int)
  = While result < 1 | false . <| true <] | [> false |> do
      |_ result := recursive(0) _|; /* fails: aligned-call */
    done;
end
