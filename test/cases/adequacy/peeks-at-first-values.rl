/* flags: --all-exists */
/* Each biprogram looks at two arbitrary values, and then lets the longer one stand for `a`. */
module M =
  meth by_a_ghost () : int = var a: int array, b: int array in result := length(a) - length(b)
  meth by_the_other_side () : int = var a: int array, b: int array in result := length(a) - length(b)
end
module R = meth by_the_other_side () : int = var c: bool in havoc c end
bimodule B (M | R) =
  meth by_a_ghost (|) : (int | int) ensures { <| result >= 0 <] }
  = ( var x: int array, y: int array, ghost g: bool := length(x) >= length(y) in
      if g then result := length(x) - length(y) else result := length(y) - length(x) end | skip ) /* error: adequacy */
  meth by_the_other_side (|) : (int | int) ensures { <| result >= 0 <] }
  = Var x: int array, y: int array | c: bool in
    HavocR c { [> c |> <-> <| length(x) >= length(y) <] };
    IfR c then ( result := length(x) - length(y) | skip )
    else ( result := length(y) - length(x) | skip ) end /* error: adequacy "different left" */
end
