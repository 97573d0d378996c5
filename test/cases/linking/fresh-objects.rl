/* Fresh objects may differ in the fields that the boundary hides. */
interface I =
  class K { hidden: int; shown: int; }
  ghost pool: rgn
  boundary { pool, pool`hidden }
  meth create () : K ensures { result notin old(alloc) } effects { rw alloc, pool }
end
module L : I = meth create () : K = result := new K; result.hidden := 1; pool := pool union {result}; end
module R : I = meth create () : K = result := new K; result.hidden := 2; pool := pool union {result}; end
bimodule B (L | R) =
  meth create (|) : (K | K)
    ensures { Agree result /\ Agree {result}`shown /\ Both (result in pool /\ alloc = old(alloc) union {result}) }
  = |_ result := new K _|; Connect result with result;
    ( result.hidden := 1 | result.hidden := 2 ); |_ pool := pool union {result} _|;
end
module Main =
  import I related by B
  meth main () : int effects { rw alloc, pool } = var x: K in x := create(); result := x.shown;
end
