/* The two bimethods take different modules to stand behind J, and `main` differs under L and R with either. */
interface J = meth p () : int meth q () : int end
module J0 : J = meth p () : int = skip meth q () : int = skip end
module J1 : J = meth p () : int = result := 1 meth q () : int = result := 1 end
bimodule Zero (J0 | J0) = meth p (|) : (int | int) ensures { Both (result = 0) } = |_ skip _| end
bimodule One (J1 | J1) = meth q (|) : (int | int) ensures { Both (result = 1) } = |_ result := 1 _| end
interface I = import J meth a () : int meth b () : int end
module L : I =
  meth a () : int = result := p()
  meth b () : int = result := q()
end
module R : I =
  meth a () : int = result := p(); result := 0
  meth b () : int = result := q(); result := 1
end
bimodule B (L | R) =
  import Zero
  import One
  meth a (|) : (int | int) ensures { Agree result } = |_ result := p() _|; ( skip | result := 0 )
  meth b (|) : (int | int) ensures { Agree result } = |_ result := q() _|; ( skip | result := 1 )
end
module Main =
  import I related by B /* warning: linking "does not import it" */
  meth main () : int = result := b() - a()
end
