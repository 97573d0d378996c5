/* The theory's `ok` and the module's `ok'` are both shown as "Reach.ok'", and are two predicates. */
module Reach =
  import theory Reach
  extern predicate ok (int)
  inductive ok' (n: int) = | one : ok'(1)
  meth m () : unit
    requires { ok(0) }
    ensures { ok'(0) } /* fails: postcondition */
  = skip
end
