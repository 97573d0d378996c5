/* Modules that use another interface are linked together with its modules. */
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
interface I = import COUNTER meth go () : int effects { rw n } meth idle () : unit effects { rd n } end
module L : I = meth go () : int = bump(); result := peek() meth idle () : unit = peek() end
module R : I = meth go () : int = bump(); result := peek() meth idle () : unit = skip end
bimodule B (L | R) =
  import Mirror
  meth go (|) : (int | int) ensures { Agree result } = |_ bump() _|; |_ result := peek() _|
  meth idle (|) : (unit | unit) = ( peek() | skip )
end
module Main =
  import I related by B
  import COUNTER related by Mirror
  meth main () : int requires { n = 0 } effects { rw n } = idle(); result := go() + peek()
end
