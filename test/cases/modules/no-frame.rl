/* flags: --no-frame */
/* The flag skips framing, and leaves the boundary checks on. */ /* assumed: skipped-check */
interface I = class K { f: int; } ghost pool: rgn public outer: int boundary { pool, pool`f } end
module M : I = private invariant bad = outer = 0 end
module Client =
  import I
  meth intrudes (x: K) : unit effects { wr {x}`f } = x.f := 1; /* fails: encapsulation */
end
