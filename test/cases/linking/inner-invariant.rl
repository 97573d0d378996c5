/* A link rests on the hidden invariants of the interfaces behind it, so one that is only assumed gives no conclusion. */
interface J = public n: int boundary { n } meth zero () : int ensures { result = 0 } effects { rd n } end
module JM : J = private invariant none = n = 0 meth zero () : int = result := n end
interface I = import J meth get () : int effects { rd n } end
module L : I = meth get () : int = result := zero() end
module R : I = meth get () : int = skip end
bimodule B (L | R) = meth get (|) : (int | int) ensures { Agree result } = ( result := zero() | skip ) end
module Careful = import I related by B meth main () : int requires { n = 0 } effects { rd n } = result := get() end
module Careless =
  import I related by B
  meth main () : int effects { rd n } = result := get() /* assumed: hidden-invariant */ /* warning: linking "only assumed" */
end
