/* The write leads to a state that the axiom rules out. */
module M =
  class K { f: int; }
  axiom positive : forall k: K. k.f > 0 /* assumed: axiom */
  meth run (x: K) : int ensures { result = 9 } effects { wr {x}`f } = x.f := 0; /* warning: vacuous */
end
