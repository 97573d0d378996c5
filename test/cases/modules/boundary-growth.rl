/* The union of the boundary's regions only grows, in every method of the module. */
interface I =
  class K { f: int; }
  ghost used: rgn
  ghost spare: rgn
  boundary { used, spare, used`f, spare`f }
  meth recycle () : unit effects { rw used, spare }
end
module M : I =
  meth recycle () : unit = spare := spare union used; used := {};
  meth helper () : unit effects { wr spare } = spare := {}; /* fails: boundary-monotonicity */
end
