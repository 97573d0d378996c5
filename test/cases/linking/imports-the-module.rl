/* A client that uses one module directly is not equivalent under the other. */
interface I =
  public secret: int
  boundary { secret }
end
module L : I = meth leak () : int effects { rd secret } = result := secret; end
module R : I = meth leak () : int effects { rd secret } = result := secret + 1; end
bimodule B (L | R) = end
module Main =
  import I related by B
  import L /* warning: linking "depends on the module" */
  meth main () : int effects { rd secret } = result := leak();
end
