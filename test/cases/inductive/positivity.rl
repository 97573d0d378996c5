/* No negative occurrence, however it is disguised. */
module M =
  predicate opposite (b: bool) = ~ b
  inductive a (x: int) = | as_argument : opposite(a(0)) -> a(0) /* error: type "positively" */
  inductive b (x: int) = | under_iff : (b(0) <-> false) -> b(0) /* error: type "positively" */
  inductive c (x: int) = | let_bound : let v = c(0) in ~ v -> c(0) /* error: type "positively" */
  inductive d (x: int) = | as_premise : (d(0) -> false) -> d(0) /* error: type "positively" */
  predicate not_e (x: int) = ~ e(x)
  inductive e (x: int) = | indirect : not_e(0) -> e(0) /* error: type "depends on itself" */
end
