/* Calls in an expression run left to right, and earlier operands keep the values that they had. */
module M =
  class K { f: int; }
  public n: int
  public p: K
  meth tick () : int ensures { n = old(n) + 1 /\ result = n } effects { rw n } = n := n + 1; result := n;
  meth minus (a: int, b: int) : int ensures { result = a - b } = result := a - b;
  meth operands () : int ensures { result = -1 } effects { rw n } = result := tick() - tick();
  meth arguments () : int ensures { result = -1 } effects { rw n } = result := minus(n, tick());
  meth read_after () : int ensures { result = 0 } effects { rw n } = result := tick() - n;
  meth read_before () : int effects { rw n }
    ensures { result = 0 } /* fails: postcondition */
  = result := n - tick();
  meth skipped (b: bool) : bool ensures { (b -> n = old(n)) /\ (~ b -> n = old(n) + 1) } effects { rw n }
  = result := b || tick() > 0;
  meth not_always_run (b: bool) : bool effects { rw n }
    ensures { n = old(n) + 1 } /* fails: postcondition */
  = result := b && tick() > 0;
  meth drop () : int ensures { result = 3 } effects { wr p } = p := null; result := 3;
  meth target_first () : unit requires { p <> null } ensures { let q = old(p) in q.f = 3 } effects { rw p, {p}`f }
  = p.f := drop();
  meth in_guard () : unit requires { n = 0 } ensures { n = 3 } effects { rw n }
  = while tick() < 3 do invariant { n < 3 } skip; done;
  meth bump (x: int) : unit ensures { n = x + 1 } effects { wr n } = n := x + 1;
  meth global_argument () : unit ensures { n = old(n) + 1 } effects { rw n } = bump(n);
end
