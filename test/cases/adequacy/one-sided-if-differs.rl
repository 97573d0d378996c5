/* What the untested side runs cannot depend on the arm. */
module M =
  meth one (b: bool) : int = result := 1
  meth reads (b: bool) : int = result := 1
end
bimodule B (M | M) =
  meth one (b: bool | b: bool) : (int | int)
  = IfR b then |_ result := 1 _|
    else ( result := 2 | result := 1 ) end /* error: adequacy "`then` and `else` have different left" */
  meth no_methods (b: bool | b: bool) : (int | int)
  = IfL b then ( skip | result := 1 )
    else ( skip | result := 2 ) end /* error: adequacy "different right" */
  meth through_a_ghost (b: bool | b: bool) : (int | int)
  = Var | ghost g: int in
    IfL b then ( skip | g := 1 )
    else ( skip | g := 2 ) end;
    ( skip | result := g ) /* error: adequacy "cannot steer" */
end
