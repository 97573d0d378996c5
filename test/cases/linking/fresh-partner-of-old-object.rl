/* The partner of a fresh object must be fresh, or it could lie in a boundary that the method does not see. */
interface I = class K { f: int; } ghost pool: rgn boundary { pool, pool`f } end
module M : I = end
bimodule BI (M | M) = end
interface J =
  public spare: K
  boundary { spare }
  meth create () : K effects { rw alloc }
  meth reuse () : K? effects { rw alloc, spare }
end
module L : J = meth create () : K = result := new K meth reuse () : K? = result := new K end
module R : J = meth create () : K = result := new K meth reuse () : K? = result := spare end
bimodule BJ (L | R) =
  meth create (|) : (K | K) ensures { Agree result /\ Agree {result}`f /\ Both (alloc = old(alloc) union {result}) }
  = |_ result := new K _|; Connect result with result
  meth reuse (|) : (K? | K?) /* warning: linking "one side only" */ /* assumed: no-body */
    ensures { Agree result /\ Agree {result}`f /\ Both (alloc subset old(alloc) union {result}) }
end
module Main = import I related by BI import J related by BJ meth main () : unit = skip end
