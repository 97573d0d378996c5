/* Comments /* nest */, and the closing bracket of |_ _| may touch what it closes. */
module M =
  meth copy(x: int) : int ensures { result = x + 5 } = var y: int in (y := 5; skip;); result := y + x;
end

bimodule B (M | M) =
  predicate same(x_: int | x_: int) = x_ =:= x_
  lemma underscore : forall x_: int | x_: int. same(x_|x_) -> let a | = x_ in let | b = x_ in a =:= b
  meth copy(x: int | x: int) : (int | int)
    requires { Agree x }
    ensures { Agree result }
    effects { | }
  = var y: int in |_ y := 5_|; |_ skip_|; |_ result := y + x_|; {{ Both y = 5 }}
end
