interface STORE =
  class Box { item: int; }
  ghost pool: rgn
  boundary { pool, pool`any }
  meth forget () : unit
    effects { rw pool }
end
module Impl : STORE =
  class Box { item: int; }
  meth forget () : unit = pool := {}; /* fails: boundary-monotonicity */
end
