/* L.go bumps the counter and R.go does not, which breaks the other link's coupling. */
interface COUNTER =
  public n: int
  boundary { n }
  meth bump () : unit effects { rw n }
  meth peek () : int effects { rd n }
end
module C : COUNTER =
  meth bump () : unit = n := n + 1
  meth peek () : int = result := n
end
bimodule BC (C | C) =
  coupling same = Agree n
  meth bump (|) : (unit | unit) = |_ n := n + 1 _|
  meth peek (|) : (int | int) ensures { Agree result } = |_ result := n _|
end
interface I =
  import COUNTER
  meth go () : unit effects { rw n }
end
module L : I = meth go () : unit = bump() end
module R : I = meth go () : unit = skip end
bimodule B (L | R) = meth go (|) : (unit | unit) = ( bump() | skip ) end /* warning: linking "may break the coupling `same`" */
module Main =
  import I related by B
  import COUNTER related by BC
  meth main () : int requires { n = 0 } effects { rw n } = go(); result := peek()
end
