/* A boundary may hide a field of every object, the client's new ones too. It may not choose among those by hidden state. */
interface I = class K { secret: int; } boundary { alloc`secret } meth stamp (x: K) : unit effects { wr {x}`secret } end
module L : I = meth stamp (x: K) : unit = x.secret := 1 end
module R : I = meth stamp (x: K) : unit = x.secret := 2 end
bimodule B (L | R) = meth stamp (x: K | x: K) : (unit | unit) = ( x.secret := 1 | x.secret := 2 ) end
module Main = import I related by B meth main () : unit effects { rw alloc } = var x: K in x := new K; stamp(x) end

interface J = extern pick (rgn, int) : rgn public n: int boundary { n, pick(alloc, n)`secret } end
module JM : J = end
bimodule BJ (JM | JM) = end
module Other =
  import J related by BJ /* warning: linking "boundary of `J`" */
  meth main () : unit = skip
end
