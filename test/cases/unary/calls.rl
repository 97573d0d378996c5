/* A call needs the precondition, and gives the postcondition and the frame only. */
module M =
  class K { f: int; g: int; }
  public a: int
  public b: int
  meth positive (x: int) : int requires { x > 0 } ensures { result > 0 } = result := 1;
  meth unmet () : int = result := positive(0); /* fails: precondition */
  meth body_is_hidden () : int = result := positive(1); { result = 1 }; /* fails: assertion */
  meth touch (x: K) : unit effects { wr a, {x}`f } = a := 1; x.f := 1;
  meth frame (x: K, y: K) : unit requires { x <> y } effects { wr a, {x}`f }
    ensures { b = old(b) /\ x.g = old(x.g) /\ y.f = old(y.f) /\ alloc = old(alloc) }
  = touch(x);
  meth aliased (x: K, y: K) : unit effects { wr a, {x}`f }
    ensures { y.f = old(y.f) } /* fails: postcondition */
    ensures { a = old(a) } /* fails: postcondition */
  = touch(x);
  meth create () : K effects { rw alloc } = result := new K; result.f := 1;
  meth grows (x: K) : K effects { rw alloc }
    ensures { old(alloc) subset alloc /\ x.f = old(x.f) }
    ensures { alloc = old(alloc) } /* fails: postcondition */
  = result := create();
  meth widens () : K requires { forall k: K. k.f = 0 } effects { rw alloc }
    ensures { forall k: K. k.f = 0 } /* fails: postcondition */
  = result := create();
  meth sum (n: int) : int requires { n >= 0 } ensures { 2 * result = n * (n + 1) }
  = if n > 0 then result := n + sum(n - 1); end;
  meth endless () : int ensures { false } = result := endless();
  meth branch_does_not_leak (c: bool) : int
    ensures { ~ c }
    ensures { c } /* fails: postcondition */
  = if c then result := endless(); end;
end
