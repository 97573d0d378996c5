/* These callees may pair an object that they did not allocate. */
module M =
  class Box { inner: Box }
  meth same (b: Box) : Box = result := b
end
bimodule B (M | M) =
  predicate free (a: Box | b: Box) = (forall | y: Box. ~ a =:= y) /\ (forall x: Box |. ~ x =:= b)
  meth given (a: Box | b: Box) requires { free(a | b) } = Connect a with b
  meth copied (a: Box | b: Box) effects { wr alloc } requires { free(a | b) }
  = Var x: Box := new Box | y: Box := new Box in ( x := a | skip ); Connect x with y
  meth use_given (|) effects { wr alloc }
  = Var x: Box := new Box in |_ given(x) _|;
    Connect x with x /* fails: connect */
  meth left_may_be_paired (|) effects { wr alloc }
  = Var x: Box := new Box in |_ copied(x) _|;
    {{ forall a: Box |. ~ a =:= x }};
    {{ forall | b: Box. ~ x =:= b }} /* fails: assertion */
end
