/* A bimodule over M breaks the private invariant through a helper, and then calls a client. `run` returns -1. */
interface I =
  public n: int
  boundary { n }
  meth peek () : int ensures { result >= 0 } effects { rd n }
end
module M : I = private invariant natural = n >= 0 meth peek () : int = result := n meth spoil () : unit effects { wr n } = n := -1 end
module Lib =
  import I
  meth look () : int ensures { result >= 0 } effects { rd n } = result := peek()
  meth start () : int requires { n = 0 } effects { rd n } = result := look()
end
bimodule B (M | M) =
  import Lib
  meth run (|) : (int | int) requires { Both (n = 0) } ensures { Both (result >= 0) } /* assumed: hidden-invariant "call in line" */
  = |_ spoil() _|; |_ result := look() _|
end
