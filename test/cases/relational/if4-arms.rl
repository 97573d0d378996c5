/* Arms that share a branch must project alike, even with no unary body to compare with. */
interface I = end
module M : I = end
bimodule B (M | M) =
  meth run (x: bool | x: bool) : (int | int)
  = If4 x | x thenThen |_ result := 1 _| thenElse ( result := 2 | skip ) /* error: adequacy */
    elseThen ( skip | result := 1 ) elseElse |_ skip _| end;
end
