/* Lib does not see the boundary of I, so a method of J must agree there too: `main` returns 1 with L and 2 with R. */
interface I = class K { f: int; } boundary { alloc`f } end
module M : I = end
bimodule BI (M | M) = end
interface J = meth mark (x: K) : unit effects { wr {x}`f } end
module L : J = meth mark (x: K) : unit = x.f := 1 end
module R : J = meth mark (x: K) : unit = x.f := 2 end
bimodule BJ (L | R) = meth mark (x: K | x: K) : (unit | unit) = ( x.f := 1 | x.f := 2 ) end /* warning: linking "local equivalence" */
module Lib = import J meth run () : int effects { rw alloc } = var x: K in x := new K; mark(x); result := x.f end
module Main =
  import I related by BI
  import J related by BJ
  import Lib
  meth main () : int effects { rw alloc } = result := run()
end
