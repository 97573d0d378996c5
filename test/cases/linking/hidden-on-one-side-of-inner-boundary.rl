/* Only L puts x into the boundary of J, which is not linked. */
interface J =
  class K { f: int; }
  ghost pool: rgn
  boundary { pool, pool`any }
  meth adopt (x: K) : unit effects { rw pool }
end
module JM : J = meth adopt (x: K) : unit = pool := pool union {x} end
interface I = import J meth grab (x: K) : unit effects { rw pool } end
module L : I = meth grab (x: K) : unit = adopt(x) end
module R : I = meth grab (x: K) : unit = skip end
bimodule B (L | R) = meth grab (x: K | x: K) : (unit | unit) = ( adopt(x) | skip ) end /* warning: linking "one side only" */
module Main = import I related by B meth main (x: K) : unit effects { rw pool } = grab(x) end
