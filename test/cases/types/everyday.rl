module M =
  class Node { item: int }
  class Vec { length: int; slots: int array }
  meth pick() : Node
  meth twice() = pick().item += 1 /* error: type "would run twice" */
  meth arms(b: bool) : int = result := if b then 1 else false end /* error: type */
  meth slots(v: Vec) = v.slots[0] := 1 /* error: type "cannot be assigned" */
  meth initial() = var x: int := true in skip /* error: type */
  meth own() = var x: int := x in skip /* error: type "unknown variable" */
  meth no_past(p: Node) requires { fresh(p) } /* error: type "no earlier state" */
  meth not_an_object(n: int) ensures { fresh(n) } /* error: type "a reference or a region" */
  meth returns(n: int) = return(n) /* error: type "`result := e`" */
  meth one_side(b: bool) = IfL b then skip end /* error: type "biprogram" */
  inductive odd(n: int) = | flip : forall n: int. (if odd(n) then false else true end) -> odd(n) /* error: type "positively" */
end
