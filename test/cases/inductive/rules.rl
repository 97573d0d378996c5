/* Introduction, inversion and induction. */
module M =
  inductive even (n: int) =
    | zero : even(0)
    | step : forall n: int. even(n) -> even(n + 2)
  inductive never (n: int) = | again : forall n: int. never(n) -> never(n)
  lemma introduction : even(4)
  lemma inversion : forall n: int. even(n) /\ n <> 0 -> even(n - 2)
  lemma by_rules : forall n: int. even(n) -> n >= 0
  lemma least : forall n: int. ~ never(n)
  lemma by_integers : forall n: int. n >= 0 -> even(2 * n)
  lemma odd : ~ even(1)
end
