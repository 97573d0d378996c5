/* `go` runs the code of A whichever module stands behind I, and that breaks the invariant of Z. */
interface I =
  public n: int
  boundary { n }
  meth size () : int ensures { result >= 0 } effects { rd n }
  meth grow () : unit effects { rw n }
end
module A : I = private invariant upward = n >= 0 meth size () : int = result := n meth grow () : unit = n := n + 1 end
module Z : I = private invariant downward = n <= 0 meth size () : int = result := -n meth grow () : unit = n := n - 1 end
interface MID = meth go () : unit requires { n = 0 } effects { rw n } end
module Mid : MID = import A meth go () : unit = grow() end
module Main =
  import I
  import MID
  meth main () : int requires { n = 0 } effects { rw n } = go(); result := size() /* assumed: hidden-invariant "Z.downward" */
  meth openly () : int requires { n = 0 } effects { rw n } = grow(); result := size()
end
