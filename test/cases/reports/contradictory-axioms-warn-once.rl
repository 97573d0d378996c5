/* Everything after the axioms is vacuous too, for the same reason. */
module M =
  extern weight (int) : int
  axiom heavy : weight(0) > 0 /* assumed: axiom */
  axiom light : weight(0) < 0 /* assumed: axiom */ /* warning: vacuous */
  meth run (n: int) : int
    requires { n > 0 }
    ensures { weight(n) > 1 -> result = 7 }
  = result := n;
end
