/* `main` must establish the public invariant. */
interface I = public n: int boundary { n } public invariant natural = n >= 0 end
module M : I = end
bimodule B (M | M) = end
module Main =
  import I related by B
  meth main () : int = skip; /* fails: linking "natural" */
end
