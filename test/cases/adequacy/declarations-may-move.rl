/* No read can tell where these locals are declared, or how many there are. */
interface I = extern type token with default = blank end
module M : I =
  meth hoisted (n: int) : int =
    while n > 0 do var t: int in t := n; result := result + t; n := n - 1 done;
  meth merged (n: int) : int =
    if n > 0 then var a: int in a := n; result := a else var b: int in b := 0 - n; result := b end;
  meth split (n: int) : int =
    var t: int in t := n; result := t; t := result; result := t + t;
  meth untouched (n: int) : int =
    while n > 0 do var zero: int in result := result + zero; n := n - 1 done;
  meth partly (n: int) : int =
    var t: int in if n > 0 then t := 1 end; result := t;
  meth arbitrary (n: int) : token =
    if n > 0 then var t: token in result := t end;
end
bimodule B (M | M) =
  meth hoisted (n: int | k: int) : (int | int) =
    Var t: int | u: int in Var unused: bool | in
    ( while n > 0 do t := n; result := result + t; n := n - 1 done
    | while k > 0 do u := k; result := result + u; k := k - 1 done );
  meth merged (n: int | n: int) : (int | int)
    requires { Agree n }
  = Var t: int | t: int in
    If n > 0 | n > 0 then |_ t := n _|; |_ result := t _| else |_ t := 0 - n _|; |_ result := t _| end;
  meth split (n: int | n: int) : (int | int) =
    Var a: int | a: int in Var b: int | b: int in
    |_ a := n _|; |_ result := a _|; |_ b := result _|; |_ result := b + b _|;
  meth untouched (n: int | n: int) : (int | int) =
    Var zero: int | zero: int in
    ( while n > 0 do result := result + zero; n := n - 1 done
    | while n > 0 do result := result + zero; n := n - 1 done );
  meth partly (n: int | n: int) : (int | int) =
    Var a: int | b: int in ( if n > 0 then a := 1 end; result := a | if n > 0 then b := 1 end; result := b );
  meth arbitrary (n: int | n: int) : (token | token) =
    Var t: token | t: token in ( if n > 0 then result := t end | if n > 0 then result := t end );
end
