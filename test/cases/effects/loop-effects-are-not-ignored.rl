/* A loop's effects are checked on the side that stands still too, and get a warning if they say nothing. */
module M =
  class K { f: int; }
  public g: int
  meth only_reads (x: K) : int effects { rw g; rd {x}`f }
  = while g > 0 do effects { rd g } g := x.f done /* warning: redundant */
end
bimodule B (M | M) =
  meth kept (x: K | x: K) : (int | int)
  = ( skip | x.f := 1 ); WhileL false do effects { | wr {x}`f } |_ skip _| done
  meth written_before (x: K | x: K) : (int | int)
  = ( skip | x.f := 1 ); WhileL false do effects { | wr {}`f } |_ skip _| done /* fails: invariant-entry */
end
