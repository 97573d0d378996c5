/* The link answers for the invariant that `B.m` needs, though `main` calls nothing. */
interface J = public n: int boundary { n } meth get () : int ensures { result = 1 } effects { rd n } end
module JM : J = private invariant one = n = 1 meth get () : int = result := n end
interface I = import J meth m () : int requires { n = 1 } effects { rd n } end
module L : I = meth m () : int = result := get() end
bimodule B (L | L) = meth m (|) : (int | int) ensures { Agree result } = |_ result := get() _| end
module Main = import I related by B meth main () : unit = skip end /* assumed: hidden-invariant */ /* warning: linking */
