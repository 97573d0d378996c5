/* Each slot starts as an empty array, not as the default of `number`. */
module M =
  import theory Numbers
  extern type number with default = five
  class K { length: int; slots: number array array; }
  meth m () : K ensures { length(result[1]) = 0 } effects { wr alloc } = result := new K[2]

  /* No extern gives the elements of a row a default. */
  extern type row with default = blank
  class L { rowLength: int; rowSlots: row; rows: row array }
  meth n () : L ensures { result.rowLength = 2 } effects { wr alloc } = result := new L[2]
end
