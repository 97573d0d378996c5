/* The goal names no constant, and needs the axiom. */
module M =
  import theory Two
  extern type colour with default = red
  meth m (x: colour, y: colour, z: colour)
    ensures { x = y \/ y = z \/ x = z }
    ensures { x = y } /* fails: postcondition */
  = skip
end
