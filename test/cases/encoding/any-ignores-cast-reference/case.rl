/* id(l) is l, whatever class the extern declares, so its image is that of l. */
module M =
  import theory Cast
  class K { f: int; }
  class L { g: L; }
  extern id (L) : K
  meth m (l: L) : unit
    ensures { {id(l)} = {l} }
    ensures { l.g in {l}`g }
    ensures { {id(l)}`g = {} } /* fails: postcondition */
    ensures { {id(l)}`any = {} } /* fails: postcondition */
  = skip
end
