/* The client can shrink the boundary of J, which is not linked, and then reads what L and R wrote there. */
interface J =
  class K { f: int; }
  ghost a: rgn
  boundary { a`f }
  meth put (x: K, v: int) : unit requires { x in a } effects { wr {x}`f }
end
module JM : J = meth put (x: K, v: int) : unit = x.f := v end
interface I =
  import J
  meth go (x: K) : unit requires { x in a } effects { wr {x}`f }
end
module L : I = meth go (x: K) : unit = put(x, 1) end
module R : I = meth go (x: K) : unit = put(x, 2) end
bimodule B (L | R) =
  meth go (x: K | x: K) : (unit | unit) requires { Both (x in a) } = ( put(x, 1) | put(x, 2) )
end
module Main =
  import I related by B /* warning: linking "boundary of `J`" */
  meth main () : int effects { rw alloc, a }
  = var x: K in x := new K; a := {x}; go(x); a := {}; result := x.f
end
