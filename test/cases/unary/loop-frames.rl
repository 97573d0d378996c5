/* A loop keeps what its body cannot write, and nothing else. */
module M =
  class K { f: int; g: int; next: K; }
  public a: int
  meth set_a () : bool effects { wr a } = a := 1;
  meth keeps (x: K, n: int) : int ensures { x.g = old(x.g) /\ a = old(a) /\ result = 4 } effects { wr a, {x}`any }
  = result := 4; while n > 0 do x.f := n; n := n - 1; done;
  meth nested (n: int) : int
    ensures { result = 0 } /* fails: postcondition */
  = while n > 0 do while n > 5 do if n = 7 then result := 1; end; n := n - 1; done; n := n - 1; done;
  meth guard_writes () : unit effects { wr a }
    ensures { a = old(a) } /* fails: postcondition */
  = while set_a() do skip; done;
  meth moving_target (x: K?, y: K) : unit requires { x <> y } effects { rw alloc`any }
    ensures { y.f = old(y.f) } /* fails: postcondition */
  = while x <> null do x.f := 0; x := x.next; done;
  meth allocates (n: int) : K? effects { rw alloc }
    ensures { forall k: K in old(alloc). k.f = old(k.f) }
    ensures { alloc = old(alloc) } /* fails: postcondition */
  = while n > 0 do result := new K; result.f := 1; n := n - 1; done;
  meth fresh_before_the_loop (n: int) : K effects { rw alloc }
    ensures { result.f = 0 } /* fails: postcondition */
  = result := new K; while n > 0 do result.f := 1; n := n - 1; done;
end
