/* B takes J to be J0 on the left and J1 on the right. With one module behind J, `main` differs under L and R. */
interface J = meth p () : int end
module J0 : J = meth p () : int = skip end
module J1 : J = meth p () : int = result := 1 end
bimodule BJ (J0 | J1) = meth p (|) : (int | int) ensures { [< result + 1 <] = [> result >] } = ( skip | result := 1 ) end
interface I = import J meth a () : int end
module L : I = meth a () : int = result := p(); result := result + 1 end
module R : I = meth a () : int = result := p() end
bimodule B (L | R) =
  import BJ
  meth a (|) : (int | int) ensures { Agree result } = |_ result := p() _|; ( result := result + 1 | skip )
end
module Main = import I related by B meth main () : int = result := a() end /* warning: linking "does not import it" */
