/* A client of the interface sees the public spec; a client of the module sees the rest too. */
interface I =
  public n: int
  boundary { n }
  public invariant small = n < 9
  meth peek () : int ensures { result >= 0 } effects { rd n }
end
module M : I =
  private invariant natural = n >= 0
  meth peek () : int ensures { result = n } = result := n;
end
module OfInterface =
  import I
  meth run () : int requires { n = 1 } effects { rd n }
    ensures { result >= 0 }
    ensures { result = n } /* fails: postcondition */
  = result := peek();
  meth public_unmet () : int requires { n >= 0 } effects { rd n } = result := peek(); /* fails: precondition */
  meth hidden_unmet () : int requires { small() } effects { rd n } = result := peek(); /* assumed: hidden-invariant */
end
module OfModule =
  import M
  meth run () : int requires { n = 1 } ensures { result = n } effects { rd n } = result := peek();
  meth private_unmet () : int requires { small() } effects { rd n } = result := peek(); /* fails: precondition */
end
