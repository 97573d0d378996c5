/* A link does not close its interface for the unary spec of `main`, which returns -1 with the module T. */
interface I =
  public n: int
  boundary { n }
  meth peek () : int ensures { result >= 0 } effects { rd n }
end
module L : I = meth peek () : int = skip end
module T : I = private invariant natural = n >= 0 meth peek () : int = result := n end
bimodule B (L | L) = meth peek (|) : (int | int) ensures { Agree result } = |_ skip _| end
module Main =
  import I related by B
  meth main () : int requires { n = -1 } ensures { result >= 0 } effects { rd n } = result := peek() /* assumed: hidden-invariant "T.natural" */
end
