/* Rule induction with the regions held fixed, and a rule that is used to build a derivation. */
module M =
  class Tree { key: int; lo: Tree; hi: Tree }
  inductive holds(t: Tree, x: int) =
    | here : forall t: Tree. holds(t, t.key)
    | below : forall t: Tree, x: int. holds(t.lo, x) -> holds(t, x)
    | above : forall t: Tree, x: int. holds(t.hi, x) -> holds(t, x)
  inductive spine(t: Tree, n: int) =
    | leaf : spine(null, 0)
    | node : forall t: Tree, n: int. spine(t.lo, n) -> spine(t, n + 1)

  meth use_leaf(total: int) requires { forall n: int. spine(null, n) -> total = n } ensures { total = 0 } = skip
  meth no_rule(t: Tree, total: int)
    requires { forall n: int. spine(t, n) -> total = n }
    ensures { total = 0 } /* fails: postcondition */
  = skip
end

bimodule B (M | M) =
  lemma carry : forall t: Tree?, x: int, r: rgn | t: Tree?, x: int, r: rgn.
    <| holds(t, x) <] /\ Agree t /\ Agree x /\ Agree r`any /\ Both (t in r /\ r`lo subset r /\ r`hi subset r) -> [> holds(t, x) |>
  lemma open : forall t: Tree?, x: int, r: rgn | t: Tree?, x: int, r: rgn. /* fails: lemma */
    <| holds(t, x) <] /\ Agree t /\ Agree x /\ Agree r`any /\ Both (t in r /\ r`lo subset r) -> [> holds(t, x) |>
end
