module M =
  predicate liar() = ~ liar() /* error: type "depends on itself" */
  predicate ping() = pong()
  predicate pong() = ping() /* error: type "depends on itself through `ping`" */
  predicate hides(n: int) = ~ indirect(n)
  inductive indirect(n: int) = | step : forall n: int. hides(n) -> indirect(n) /* error: type "depends on itself" */
  predicate denies(b: bool) = ~ b

  inductive p(n: int) =
    | fine : forall n: int. (p(n - 1) \/ exists m: int. m > n /\ (m > 0 -> p(m))) -> let m = n in p(m)
    | negated : ~ p(0) -> p(0) /* error: type "strictly positively" */
    | iff : (p(0) <-> false) -> p(0) /* error: type "strictly positively" */
    | equal : p(0) = false -> p(0) /* error: type "strictly positively" */
    | inner : ((p(0) -> false) -> false) -> p(0) /* error: type "strictly positively" */
    | argument : denies(p(0)) -> p(0) /* error: type "strictly positively" */
    | bound : let b = p(0) in ~ b -> p(0) /* error: type "strictly positively" */
    | witness : exists n: int. p(n) /* error: type "must conclude" */
    | choice : p(0) \/ p(1) /* error: type "must conclude" */
    | other : p(0) -> false /* error: type "must conclude" */
    | unbound : p(n) /* error: type "unknown variable `n`" */
    | fine : p(0) /* error: type "declared twice" */
  inductive q(b: bool) = | own : q(~ q(true)) /* error: type "strictly positively" */
end
