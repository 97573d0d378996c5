/* A client's object may enter the boundary if its partner does too. A fresh one may not be handed out hidden on one side. */
interface I =
  class K { f: int; }
  ghost pool: rgn
  boundary { pool, pool`f }
  meth adopt (x: K) : unit ensures { pool = old(pool) union {x} } effects { rw pool }
  meth create () : K ensures { alloc = old(alloc) union {result} /\ result notin old(alloc) } effects { rw alloc, pool }
end
module L : I =
  meth adopt (x: K) : unit = pool := pool union {x}
  meth create () : K = result := new K; pool := pool union {result}
end
module R : I =
  meth adopt (x: K) : unit = pool := pool union {x}
  meth create () : K = result := new K
end
bimodule B (L | R) =
  meth adopt (x: K | x: K) : (unit | unit) = |_ pool := pool union {x} _|
  meth create (|) : (K | K) /* warning: linking "one side only" */
    ensures { Agree result /\ Agree {result}`f /\ Both (pool subset old(pool) union {result}) }
  = |_ result := new K _|; Connect result with result; ( pool := pool union {result} | skip )
end
module Main = import I related by B meth main () : int effects { rw alloc, pool } = adopt(create()) end
