/* J has one module, so nothing is chosen. But no link keeps the coupling that `get` needs, and `go` breaks it. */
interface J =
  public n: int
  boundary { n }
  meth bump () : unit effects { rw n }
  meth peek () : int effects { rd n }
  meth zero () : int
end
module JM : J = meth bump () : unit = n := n + 1 meth peek () : int = result := n meth zero () : int = skip end
bimodule BJ (JM | JM) = coupling same = Agree n meth peek (|) : (int | int) ensures { Agree result } = |_ result := n _| end
bimodule Plain (JM | JM) = meth zero (|) : (int | int) ensures { Agree result } = |_ skip _| end
interface I = import J meth get () : int effects { rd n } end
module M : I = meth get () : int = result := peek() end
bimodule B (M | M) =
  import BJ
  meth get (|) : (int | int) ensures { Agree result } = |_ result := peek() _| /* warning: linking "hidden coupling of `BJ`" */
end
interface H = import J meth go () : int effects { rw n } end
module L : H = meth go () : int = bump(); result := zero() end
module R : H = meth go () : int = result := zero() end
bimodule BH (L | R) =
  import Plain
  meth go (|) : (int | int) ensures { Agree result } = ( bump() | skip ); |_ result := zero() _|
end
module Main =
  import I related by B
  import H related by BH
  meth main () : int requires { n = 0 } effects { rw n } = go(); result := get()
end
