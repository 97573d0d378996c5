/* What a module needs of another interface passes through its own, to the entry points. */
interface J =
  public n: int
  boundary { n }
  meth peek () : int ensures { result >= 0 } effects { rd n }
end
module JM : J = private invariant natural = n >= 0 meth peek () : int = result := n end
interface I = import J meth look () : int ensures { result >= 0 } effects { rd n } end
module M : I = meth look () : int = result := peek() end
module Client =
  import I
  meth careful () : int requires { n = 0 } effects { rd n } = result := look()
  meth careless () : int effects { rd n } = result := look() /* assumed: hidden-invariant "JM.natural" */
end
