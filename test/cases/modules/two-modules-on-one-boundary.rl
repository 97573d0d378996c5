/* Each module breaks the other's invariant, so `main` can return -1 whichever stands behind I. */
interface I =
  public n: int
  boundary { n }
  meth size () : int ensures { result >= 0 } effects { rd n }
  meth grow () : unit effects { rw n }
end
module A : I = private invariant upward = n >= 0 meth size () : int = result := n meth grow () : unit = n := n + 1 end
module Z : I = private invariant downward = n <= 0 meth size () : int = result := 0 - n meth grow () : unit = n := n - 1 end
module ViaA = import A meth grow_a () : unit requires { n = 0 } effects { rw n } = grow() end
module ViaZ = import Z meth grow_z () : unit requires { n = 0 } effects { rw n } = grow() end
module Reader = import I meth look () : int ensures { result >= 0 } requires { true } effects { rd n } = result := size() end
module Main =
  import ViaA import ViaZ import Reader
  meth main (up: bool) : int requires { n = 0 } ensures { result >= 0 } effects { rw n } /* assumed: hidden-invariant */
  = if up then grow_a() else grow_z() end; result := look()
end
