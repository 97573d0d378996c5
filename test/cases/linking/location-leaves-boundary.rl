/* The union of the regions grows, yet `release` exposes a field that differs between the modules. */
interface I =
  class K { f: int; g: int; }
  ghost a: rgn
  ghost b: rgn
  boundary { a, b, a`f, b`g }
  meth create () : K ensures { result notin old(alloc) } effects { rw alloc, a }
  meth release () : unit ensures { a = {} } effects { rw a, b }
end
module L : I =
  meth create () : K = result := new K; result.f := 1; a := a union {result};
  meth release () : unit = b := b union a; a := {};
end
module R : I =
  meth create () : K = result := new K; result.f := 2; a := a union {result};
  meth release () : unit = b := b union a; a := {};
end
bimodule B (L | R) =
  meth create (|) : (K | K)
    ensures { Agree result /\ Agree {result}`g /\ Both (result in a /\ alloc = old(alloc) union {result}) }
    ensures { Both (old(a) subset a) }
  = |_ result := new K _|; Connect result with result; ( result.f := 1 | result.f := 2 ); |_ a := a union {result} _|;
  meth release (|) : (unit | unit) = |_ b := b union a _|; |_ a := {} _|; /* warning: linking */
end
module Main =
  import I related by B
  meth main () : int effects { rw alloc, a, b } = var x: K in x := create(); release(); result := x.f;
end
