/* Each lemma is false or ill-typed under the neighbouring reading. */
module M =
  class K { next: K; }
  class L { other: int; }
  lemma implication_to_the_right : false -> false -> false
  lemma iff_within_implication : false -> true <-> false
  lemma disjunction_within_iff : ~ (true \/ false <-> false)
  lemma conjunction_within_disjunction : true \/ false /\ false
  lemma negation_within_conjunction : ~ (~ true /\ false) /\ (~ false /\ false) = false
  lemma negation_takes_a_comparison : ~ 1 = 2
  lemma negation_takes_or : (~ true || true) = false
  lemma negation_takes_membership : ~ null in {}
  lemma and_within_or : true || false && false
  lemma or_within_conjunction : (true || false /\ false) = false
  lemma order_within_and : 1 < 2 && 2 <= 2
  lemma sum_within_mod : 3 + 4 mod 2 = 1
  lemma product_within_sum : 1 + 2 * 3 = 7
  lemma to_the_left : 7 - 2 - 1 = 4 /\ 8 / 2 / 2 = 2 /\ 2 * 3 / 4 = 1
  lemma minus_binds_tightly : - 1 + 2 = 1
  lemma not_binds_tightly : (not true && false) = false
  lemma regions_to_the_left : {null} union {} diff {null} = {} /\ {} inter {} union {null} = {null}
  lemma of_takes_a_union : forall k: K, l: L. l notin K of {k} union {l}
  lemma image_within_union : forall k: K. k in {k} union {}`next
  lemma binders_reach_right : ~ (exists x: int. x = 1 /\ x = 2)
  lemma let_reaches_right : (2 * let x = 1 in x + 2) = 6
  lemma chains : 0 <= 1 < 2 <= 2 /\ ~ (0 < 2 < 1)
end
