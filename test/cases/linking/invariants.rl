/* `main` must establish the right module's private invariant too. */
interface I = public n: int boundary { n } end
module L : I = private invariant natural = n >= 0 end
module R : I = private invariant positive = n > 0 end
bimodule B (L | R) = end
module Main =
  import I related by B
  meth main () : int requires { n = 0 } = skip; /* fails: linking "positive" */
end
