/* A method of J, which is not linked, moves x.f out of its boundary. */
interface J =
  class K { f: int; g: int; }
  ghost a: rgn
  ghost b: rgn
  boundary { a, b, a`f, b`g }
  meth put (x: K, v: int) : unit ensures { x in a } effects { rw a; wr {x}`f }
  meth release () : unit ensures { a = {} } effects { rw a, b }
end
module JM : J =
  meth put (x: K, v: int) : unit = a := a union {x}; x.f := v
  meth release () : unit = b := b union a; a := {} /* warning: linking "may leave" */
end
interface I =
  import J
  meth go (x: K) : unit effects { rw a; wr {x}`f }
  meth stop () : unit ensures { a = {} } effects { rw a, b }
end
module L : I = meth go (x: K) : unit = put(x, 1) meth stop () : unit = release() end
module R : I = meth go (x: K) : unit = put(x, 2) meth stop () : unit = release() end
bimodule B (L | R) =
  meth go (x: K | x: K) : (unit | unit) ensures { Both (x in a) } = ( put(x, 1) | put(x, 2) ) /* warning: linking "one side only" */
  meth stop (|) : (unit | unit) = |_ release() _| /* warning: linking "one side only" */
end
module Main =
  import I related by B
  meth main () : int effects { rw alloc, a, b } = var x: K in x := new K; go(x); stop(); result := x.f
end
