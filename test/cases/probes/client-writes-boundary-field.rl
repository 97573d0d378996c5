interface STORE =
  class Box { item: int; }
  ghost pool: rgn
  boundary { pool, pool`any }
end
module Main =
  import STORE
  meth main (b: Box) : unit
    effects { rd b; rw {b}`item }
  = b.item := 0; /* fails: encapsulation */
end
