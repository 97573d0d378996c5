interface I =
  import theory Inductive
  extern predicate even (int)
  lemma never_negative : forall n: int. even(n) -> n >= 0
end
