/* An invariant is lost on one path, in an earlier iteration, on one side, or in a callee. */
interface I =
  public n: int
  boundary { n }
  meth peek () : int ensures { result >= 0 } effects { rd n }
end
module M : I = private invariant natural = n >= 0 meth peek () : int = result := n end
module Lib =
  import I
  meth look () : int ensures { result >= 0 } effects { rd n } = result := peek()
  meth start () : int requires { n = 0 } effects { rd n } = result := look()
end
module Stranger = meth poke () : unit effects { wr n } = n := -1 end
bimodule B (M | M) =
  import Lib
  import Stranger
  meth on_a_path (b: bool | b: bool) : (int | int) requires { Both (n = 0) } /* assumed: hidden-invariant */
  = ( if b then n := -1 end; result := look() | skip )
  meth iterated (|) : (int | int) requires { Both (n = 0) } /* assumed: hidden-invariant */
  = ( var i: int in while i < 2 do result := look(); n := -1; i := i + 1 done | skip )
  meth in_a_guard (|) : (int | int) requires { Both (n = 0) } /* assumed: hidden-invariant */
  = ( skip | while look() < 1 do n := -1 done )
  meth after_a_loop (|) : (int | int) requires { Both (n = 0) } /* assumed: hidden-invariant */
  = ( var i: int in while i < 2 do n := n - 1; i := i + 1 done; result := look() | skip )
  meth by_a_stranger (|) : (int | int) requires { Both (n = 0) } /* assumed: hidden-invariant */
  = ( skip | poke(); result := look() )
  meth havocked (|) : (int | int) requires { Both (n = 0) } /* assumed: hidden-invariant */
  = ( havoc n | skip ); |_ result := look() _|
  meth spoil (|) : (unit | unit) = |_ n := -1 _|
  meth ask (|) : (int | int) = |_ result := look() _|
  meth by_callees (|) : (int | int) requires { Both (n = 0) } /* assumed: hidden-invariant */
  = |_ spoil() _|; |_ result := ask() _|
end
