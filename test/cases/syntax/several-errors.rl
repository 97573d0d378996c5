module M =
  meth a() = x := 1 y := 2 /* error: syntax "expected `;`" */
  meth b() = x = 1 /* error: syntax "assignment is `:=`" */
  meth c() = if !x then skip end /* error: syntax "negation is `not`" */
  meth d(x int) = skip /* error: syntax "expected `:` after `x`, but found `int`" */
  meth e(x: ) = skip /* error: syntax "expected a type" */
  meth f() requires x > 0 = skip /* error: syntax "expected `{` after `requires`" */
  meth g() = x := (1 + ; /* error: syntax "expected an expression after `+`" */
  meth h() = assert x > 0 /* error: syntax "expected `{` after `assert`" */
  meth i(end: int) = skip /* error: syntax "that word is reserved" */
  meth j() ensure { true } = skip /* error: syntax "did you mean `ensures`" */
  meth k() = whlie x do skip done /* error: syntax "did you mean `while`" */
  meth l() = while x do skip end /* error: syntax "`done`" */
  meth m() = |_ x := 1 ) /* error: syntax "`_|`" */
  predicate p() = forall x: int x > 0 /* error: syntax "`.`" */
  class K { a: int b: int } /* error: syntax "expected `;` or `}`" */
  meth fine() = skip
end
