/* The two sides may use an interface that is not linked in different ways, if what differs stays within its boundary. */
interface LOG =
  class Line { text: int; }
  ghost lines: rgn
  boundary { lines, lines`text }
  meth note (n: int) : unit ensures { lines = old(lines) union (alloc diff old(alloc)) } effects { rw alloc, lines }
end
module Log : LOG = meth note (n: int) : unit = var l: Line in l := new Line; l.text := n; lines := lines union {l} end
interface I =
  import LOG
  meth next (n: int) : int ensures { (lines diff old(lines)) = (alloc diff old(alloc)) } effects { rw alloc, lines }
end
module Loud : I = meth next (n: int) : int = note(n); result := n + 1 end
module Quiet : I = meth next (n: int) : int = result := n + 1 end
bimodule B (Loud | Quiet) =
  meth next (n: int | n: int) : (int | int) requires { Agree n } ensures { Agree result }
  = ( note(n) | skip ); |_ result := n + 1 _|
end
module Main = import I related by B meth main () : int effects { rw alloc, lines } = result := next(next(0)) end
