/* No state pairs a reference that is not allocated, so local equivalence must not ask for agreement on one. */
interface I =
  class K { f: int; next: K }
  extern stray () : K
  meth of_null (q: K?) : int requires { q = null /\ q.next in K of {q.next} diff alloc } effects { rd {q.next}`f }
  meth of_extern () : int requires { stray() in K of {stray()} diff alloc } effects { rd {stray()}`f }
end
module L : I = meth of_null (q: K?) : int = result := 1 meth of_extern () : int = result := 1 end
module R : I = meth of_null (q: K?) : int = result := 2 meth of_extern () : int = result := 2 end
bimodule B (L | R) =
  meth of_null (q: K? | q: K?) : (int | int) = ( result := 1 | result := 2 ) /* warning: linking "Agree result" */
  meth of_extern (|) : (int | int) = ( result := 1 | result := 2 ) /* warning: linking "Agree result" */
end
module Main = import I related by B meth main () : int ensures { result = 0 } = skip end
