module M =
  meth sign (n: int) : int = if n > 0 then var t: int in t := 1; result := t else result := 2 end;
end
bimodule B (M | M) =
  meth sign (n: int | n: int) : (int | int)
    ensures { Both (result > 0) }
  = If4 n > 0 | n > 0
    thenThen Var t: int | t: int in |_ t := 1 _|; |_ result := t _|
    thenElse ( var u: int in u := 1; result := u | result := 2 )
    elseThen ( result := 2 | var v: int in v := 1; result := v )
    elseElse |_ result := 2 _|
    end;
end
