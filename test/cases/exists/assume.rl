/* flags: --all-exists */
/* A right-side `assume` is a goal; one that the biprogram leaves out is listed. */
interface I = end
module M : I =
  meth omitted (x: int) : int = assume { x > 0 }; /* assumed: assume */
end
bimodule B (M | M) =
  meth omitted (x: int | x: int) : (int | int) = |_ skip _|;
  meth follows (x: int | x: int) : (int | int) requires { Agree x }
  = ( assume { x > 0 } | assume { x >= 0 } ); /* assumed: assume */
  meth blocks (| x: int) : (int | int) = ( skip | assume { x > 0 } ); /* fails: right-assume "HavocR" */
end
