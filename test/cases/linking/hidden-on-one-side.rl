/* Only L takes x into its boundary, where it may change x.f unseen. `main` returns 7 with L and 0 with R. */
interface I =
  class K { f: int; }
  ghost pool: rgn
  public cur: K
  boundary { pool, cur, pool`f }
  meth grab (x: K) : unit effects { rw pool, cur }
  meth poke () : unit effects { rd pool, cur; rw pool`f }
  meth look (x: K) : int effects { rd {x}`f }
end
module L : I =
  private invariant held = cur = null \/ cur in pool
  meth grab (x: K) : unit = pool := pool union {x}; cur := x
  meth poke () : unit = if cur <> null then cur.f := 7 end
  meth look (x: K) : int = result := x.f
end
module R : I =
  meth grab (x: K) : unit = skip
  meth poke () : unit = skip
  meth look (x: K) : int = result := x.f
end
bimodule B (L | R) =
  coupling nothing_hidden = [> pool = {} |>
  meth grab (x: K | x: K) : (unit | unit) = ( pool := pool union {x}; cur := x | skip ) /* warning: linking "one side only" */
  meth poke (|) : (unit | unit) = ( if cur <> null then cur.f := 7 end | skip )
  meth look (x: K | x: K) : (int | int)
    requires { Agree x /\ Agree (({x} diff pool))`f } ensures { Agree result }
  = |_ result := x.f _|
end
module Main =
  import I related by B
  meth main () : int requires { pool = {} /\ cur = null } effects { rw alloc, pool, cur, alloc`f }
  = var x: K in x := new K; grab(x); poke(); result := look(x)
end
