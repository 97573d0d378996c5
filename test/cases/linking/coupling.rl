/* Local equivalence gives no agreement on the boundary, even where `main` may read it. */
interface I = public n: int boundary { n } end
module M : I = end
bimodule B (M | M) = coupling equal = Agree n end
module Main =
  import I related by B
  meth main () : int effects { rd n } = skip; /* fails: linking "equal" */
end
