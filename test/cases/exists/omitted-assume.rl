/* An `assume` that follows from the unary precondition can still block the right side of a bimethod. */
/* flags: --all-exists */
interface I = end
module M : I =
  meth run (x: int) : int requires { x > 0 } = assume { x > 0 }; /* assumed: assume */
end
bimodule B (M | M) =
  meth run (x: int | x: int) : (int | int) requires { <| x = 1 <] /\ [> x = 0 |> } ensures { Agree result } = |_ skip _|;
end
