/* Axioms that contradict each other get a warning. */
module M =
  extern const c : int
  axiom above : c > 0 /* assumed: axiom */
  axiom below : c < 0 /* assumed: axiom */ /* warning: vacuous "axioms" */
  lemma anything : c = 7
end
