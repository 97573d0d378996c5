/* With no unary bodies, the arms must still describe one program on each side. */
module M = end
bimodule B (M | M) =
  meth peeks_right (a: bool | b: bool) : (int | int) =
    If4 a | b
    thenThen ( result := 1 | result := 1 )
    thenElse ( result := 2 | result := 2 ) /* error: adequacy "`thenThen` and `thenElse` have different left" */
    elseThen ( result := 3 | result := 1 )
    elseElse ( result := 3 | result := 2 )
    end;
  meth peeks_left (a: bool | b: bool) : (int | int) =
    Var | x: int in Var | y: int in
    If4 a | b
    thenThen ( skip | skip )
    thenElse ( skip | x := 1 )
    elseThen ( skip | skip )
    elseElse ( skip | y := 1 ) /* error: adequacy "`thenElse` and `elseElse` have different right" */
    end;
    ( skip | result := x );
end
