/* `If` needs guards that agree; `If4` does not. */
interface I = end
module M : I = end
bimodule B (M | M) =
  meth agreed (x: int | x: int) : (int | int) requires { Agree x } ensures { Agree result }
  = If x > 0 | x >= 1 then |_ result := 1 _| else |_ result := 2 _| end;
  meth apart (x: int | x: int) : (int | int)
  = If x > 0 | x > 0 then |_ skip _| end; /* fails: guard-agreement */
  meth four (x: bool | x: bool) : (int | int)
    ensures { Both (result = 1 <-> x) }
    ensures { Agree result } /* fails: postcondition */
  = If4 x | x thenThen |_ result := 1 _| thenElse ( result := 1 | skip )
    elseThen ( skip | result := 1 ) elseElse |_ skip _| end;
  meth right_guard (| d: int) : (int | int)
  = If4 true | 1 / d > 0 /* fails: division-by-zero */
    thenThen |_ skip _| thenElse |_ skip _| elseThen |_ skip _| elseElse |_ skip _| end;
  meth asserts (x: int | x: int) : (int | int) = Assert { Agree x }; /* fails: assertion */
end
