/* Each interface method needs a bimethod whose spec entails local equivalence. */
interface I =
  class K { f: int; }
  public out: int
  meth absent () : int
  meth silent () : int
  meth demanding (x: int) : int
  meth writing () : unit effects { rw out }
  meth creating () : K effects { rw alloc }
end
module M : I =
  meth absent () : int = skip;
  meth silent () : int = skip;
  meth demanding (x: int) : int = skip;
  meth writing () : unit = out := 1;
  meth creating () : K = result := new K;
end
bimodule B (M | M) =
  meth silent (|) : (int | int) = |_ skip _|; /* warning: linking */
  meth demanding (x: int | x: int) : (int | int) /* warning: linking "precondition" */
    requires { Both (x > 0) } ensures { Agree result } = |_ skip _|;
  meth writing (|) : (unit | unit) = |_ out := 1 _|; /* warning: linking */
  meth creating (|) : (K | K) ensures { Agree result } /* warning: linking */
  = |_ result := new K _|; Connect result with result;
end
module Main =
  import I related by B /* warning: linking "absent" */
  meth main () : int ensures { result = 0 } = skip;
end
