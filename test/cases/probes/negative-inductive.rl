/* The predicate occurs under a negation in its own rule, so it has no least fixed point. */
interface I =
  inductive odd (n: int) =
    | flip : forall n: int. ~ odd(n) -> odd(n) /* error: type */
  lemma anything : 1 = 2
end
