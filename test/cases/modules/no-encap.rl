/* flags: --no-encap */
/* The flag skips the boundary checks, and leaves framing on. */ /* assumed: skipped-check */
interface I = class K { f: int; } ghost pool: rgn public outer: int boundary { pool, pool`f } end
module M : I =
  private invariant bad = outer = 0 /* fails: framing */
  meth shrinks () : unit effects { wr pool } = pool := {};
end
module Client =
  import I
  meth intrudes (x: K) : unit effects { wr pool, {x}`f } = x.f := 1; pool := {};
end
