module M =
  meth a(x: int) : int = return x /* error: syntax "`result := e`" */
  meth b() = while true do break; done /* error: syntax "set a flag" */
  meth c() = while true do continue done /* error: syntax "rest of the body" */
  meth d() = for i := 0 to 9 do skip done /* error: syntax "while i < n do" */
  meth e() = for (i := 0; i < 9; i++) skip /* error: syntax "while i < n do" */
  meth f(i: int) = i++ /* error: syntax "`i += 1`" */
  meth g(i: int) = i--; skip /* error: syntax "`i -= 1`" */
  lemma h : true <==> true /* error: syntax "`<->`" */
  lemma i : forall x: int :: x = x /* error: syntax "a dot ends the binders" */
  meth j() modifies x = skip /* error: syntax "effects { wr" */
  meth k(n: int) decreases n = skip /* error: syntax "variant { e }" */
  meth l(n: int) = while n > 0 do decreases { n } n -= 1 done /* error: syntax "variant { e }" */
  meth several(x: int) =
    x = 1; /* error: syntax "assignment is `:=`" */
    x := 2;
    while x > 0 do
      effects { rd x;
                wr x }
      x := x - ; /* error: syntax "expected an expression" */
      x := 3
    done;
    assert x > 0 /* error: syntax "expected `{`" */
end
