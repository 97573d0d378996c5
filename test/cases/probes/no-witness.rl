interface I = end /* flags: --all-exists */
module M : I = end
bimodule B (M | M) =
  meth run (|) : (int | int)
    ensures { Agree result }
  = ( havoc result | skip );
    HavocR result { Agree result /\ [> result > 0 |> }; /* fails: witness */
end
