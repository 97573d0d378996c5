/* flags: --all-exists */
/* `other` makes the `assume` a goal, but only under a precondition that the bimethod `run` does not meet. */
module M =
  meth run (x: int) : int requires { x > 0 } = assume { x > 0 } /* assumed: assume */
end
bimodule B (M | M) =
  meth run (x: int | x: int) : (int | int) requires { <| x = 1 <] /\ [> x = 0 |> } ensures { Agree result } = |_ skip _|
  meth other (|) : (int | int) = ( skip | result := run(1) )
end
