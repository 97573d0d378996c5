/* A helper of `main` is part of the client, even if their interface has a boundary. */
interface I = meth f () : int end
module L : I = meth f () : int = skip end
bimodule B (L | L) = meth f (|) : (int | int) ensures { Agree result } = |_ skip _| end
interface MI = public c: int boundary { c } meth main () : int effects { rw c } end
module Main : MI =
  import I related by B
  meth help () : int = result := f()
  meth main () : int = result := help()
end
