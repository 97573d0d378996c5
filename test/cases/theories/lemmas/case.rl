interface I =
  import theory Lemmas
  extern lemma double_sum
  extern double (int) : int
  lemma even : forall n: int. double(n) = n + n
end
