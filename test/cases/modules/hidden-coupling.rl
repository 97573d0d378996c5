/* A hidden coupling survives only aligned calls. */
interface I =
  public n: int
  boundary { n }
  meth bump () : unit effects { rw n }
  meth peek () : int effects { rd n }
end
module M : I =
  meth bump () : unit = n := n + 1;
  meth peek () : int = result := n;
end
bimodule Same (M | M) =
  coupling equal = Agree n
  meth bump (|) : (unit | unit) = |_ n := n + 1 _|;
  meth peek (|) : (int | int) ensures { Agree result } = |_ result := n _|;
end
interface C = end
module Client : C = import I end
bimodule B (Client | Client) =
  import Same
  meth aligned (|) : (int | int) requires { Agree n } ensures { Agree result } = |_ bump() _|; |_ result := peek() _|;
  meth hidden (|) : (int | int) requires { Agree n }
    ensures { Agree n } /* fails: postcondition */
  = |_ bump() _|;
  meth unestablished (|) : (int | int) = |_ result := peek() _|; /* assumed: hidden-invariant */
  meth only_reads (|) : (int | int) = ( result := peek() | skip );
  meth split (|) : (int | int) = ( bump() | skip ); /* fails: aligned-call */
  meth unreachable (|) : (int | int) = ( if false then bump(); end | skip );
  meth in_a_step (|) : (int | int) requires { Agree n }
  = While result < 1 | result < 1 . <| true <] | [> true |> do
      |_ bump() _|; /* fails: aligned-call */
      |_ result := 1 _|;
    done;
end
