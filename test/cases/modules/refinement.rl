/* A module may not ask or do more than an imported interface says. */
interface I =
  class K { f: int; }
  public n: int
  meth weaker (x: int) : int requires { x > 1 }
  meth stronger (x: int) : int
  meth narrower (x: K) : unit effects { rw alloc`f }
  meth wider (x: K, y: K) : unit effects { wr {x}`f }
  meth nosy () : int
end
module M : I =
  meth weaker (x: int) : int requires { x > 0 } = skip;
  meth stronger (x: int) : int requires { x > 0 } = skip; /* fails: refinement */
  meth narrower (x: K) : unit effects { rw {x}`f } = skip;
  meth wider (x: K, y: K) : unit effects { wr {y}`f } = skip; /* fails: refinement */
  meth nosy () : int effects { rd n } = result := n; /* fails: refinement */
end
module Client = import I end
