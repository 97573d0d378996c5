/* Interface methods require and ensure the invariants; other methods do not. */
interface I =
  public lo: int
  public hi: int
  boundary { lo, hi }
  public invariant natural = lo >= 0 /* fails: postcondition */
  meth width () : int ensures { result >= 0 /\ hi >= 0 } effects { rd lo, hi }
  meth lower () : unit effects { rw lo }
  meth shrink () : unit effects { rw hi }
end
module M : I =
  private invariant ordered = lo <= hi /* fails: postcondition */
  meth width () : int = result := hi - lo;
  meth lower () : unit = lo := lo - 1;
  meth shrink () : unit = hi := hi - 1;
  meth helper () : unit = { lo <= hi }; /* fails: assertion */
  meth calls_back () : int requires { natural() } effects { rd lo, hi } = result := width(); /* fails: precondition */
end
