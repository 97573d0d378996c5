/* Methods that only call each other still have an entry point, where a hidden invariant must be established. */
interface I =
  public count: int
  boundary { count }
  meth peek () : int ensures { result > 0 } effects { rd count }
end

module M : I =
  private invariant positive = count > 0
  meth peek () : int = result := count
end

module Client =
  import I
  meth ping () : int effects { rd count } = result := pong() /* assumed: hidden-invariant */
  meth pong () : int effects { rd count } = result := peek(); result := ping()
end
