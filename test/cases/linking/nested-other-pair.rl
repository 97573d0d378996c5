/* B is proved for the counters that Mirror relates, and Main links others. */
interface COUNTER =
  public n: int
  boundary { n }
  meth bump () : unit effects { rw n }
  meth peek () : int effects { rd n }
end
module Up : COUNTER = meth bump () : unit = n := n + 1 meth peek () : int = result := n end
module Down : COUNTER = meth bump () : unit = n := n - 1 meth peek () : int = result := -n end
bimodule Mirror (Up | Down) =
  coupling mirrored = n =:= -n
  meth bump (|) : (unit | unit) = ( n := n + 1 | n := n - 1 )
  meth peek (|) : (int | int) ensures { Agree result } = ( result := n | result := -n )
end
bimodule Same (Up | Up) =
  coupling same = Agree n
  meth bump (|) : (unit | unit) = |_ n := n + 1 _|
  meth peek (|) : (int | int) ensures { Agree result } = |_ result := n _|
end
interface I = import COUNTER meth go () : int effects { rd n } end
module M : I = meth go () : int = result := peek() end
bimodule B (M | M) =
  import Mirror
  meth go (|) : (int | int) ensures { Agree result } = |_ result := peek() _| /* warning: linking "hidden coupling of `Mirror`" */
end
module Main =
  import I related by B /* warning: linking "`Up` is linked there" */
  import COUNTER related by Same
  meth main () : int requires { n = 0 } effects { rw n } = bump(); result := go()
end
