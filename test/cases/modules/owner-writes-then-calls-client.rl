/* A bimodule over M breaks the private invariant itself, and then calls a client. `run` returns -1. */
interface I =
  public n: int
  boundary { n }
  meth peek () : int ensures { result >= 0 } effects { rd n }
end
module M : I = private invariant natural = n >= 0 meth peek () : int = result := n end
module Lib =
  import I
  meth look () : int requires { true } ensures { result >= 0 } effects { rd n } = result := peek()
  meth start () : int requires { n = 0 } effects { rd n } = result := look()
end
bimodule B (M | M) =
  import Lib
  meth run (|) : (int | int) requires { Both (n = 0) } ensures { Both (result >= 0) } /* assumed: hidden-invariant "write in line" */
  = |_ n := -1 _|; |_ result := look() _|
end
