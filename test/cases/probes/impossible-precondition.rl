interface I = end
module M : I = end
bimodule B (M | M) =
  meth run (n: int | n: int) : (int | int)
    requires { Agree n /\ <| n > 0 <] /\ [> n < 0 |> } /* warning: vacuous */
    ensures { Agree result }
  = ( result := 1 | result := 2 );
end
