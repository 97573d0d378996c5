/* The coupling stops holding when more references are related. */
interface STORE =
  class Box { item: int; }
  ghost pool: rgn
  boundary { pool, pool`any }
end
module Impl : STORE = class Box { item: int; } end
bimodule B (Impl | Impl) =
  coupling apart = forall a: Box in pool | a: Box in pool. ~ (a =:= a) /* fails: coupling-monotonicity */
end
