/* A client that can shrink the boundary gets to read what need not agree. */
interface I =
  class K { f: int; }
  ghost a: rgn
  boundary { a`f }
end
module M : I = end
bimodule B (M | M) = end
module Main =
  import I related by B /* warning: linking */
  meth main (x: K) : int requires { x in a } effects { rw a; rd {x}`f } = a := {}; result := x.f;
end
