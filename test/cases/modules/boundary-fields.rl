/* A client stays out of the boundary's fields, in guards, callees and biprograms too. */
interface I =
  class K { f: int; g: int; }
  ghost pool: rgn
  boundary { pool, pool`f }
  meth adopt (x: K) : unit ensures { pool = old(pool) union {x} } effects { rw pool, {x}`f }
end
module M : I = meth adopt (x: K) : unit = pool := pool union {x}; end
module Stranger = meth poke (x: K) : unit effects { wr {x}`f } = x.f := 1; end
interface C = end
module Client : C =
  import I
  import Stranger
  meth outside (x: K) : unit requires { x notin pool } effects { rw {x}`f } = x.f := x.f + 1; poke(x);
  meth other_field (x: K) : unit effects { wr {x}`g } = x.g := 1;
  meth reading (x: K) : int effects { rd {x}`f } = result := x.f; /* fails: encapsulation */
  meth writing (x: K) : unit effects { wr {x}`f } = x.f := 1; /* fails: encapsulation */
  meth guard (x: K) : unit effects { rd {x}`f } = while x.f > 0 do skip; done; /* fails: encapsulation */
  meth callee (x: K) : unit effects { wr {x}`f } = poke(x); /* fails: encapsulation */
  meth fresh () : K effects { rw alloc, pool } = result := new K; result.f := 1; adopt(result);
  meth adopted () : K effects { rw alloc, pool }
  = result := new K; adopt(result); result.f := 1; /* fails: encapsulation */
end
module Distant =
  import C
  meth writing (x: K) : unit effects { wr {x}`f } = x.f := 1; /* fails: encapsulation */
end
bimodule B (Client | Client) =
  meth no_unary_body (| x: K) : (int | int) = ( skip | result := x.f ); /* fails: encapsulation */
end
