/* Dereferences, arguments and results must not be null unless declared with `?`. */
module M =
  class K { f: int; next: K; }
  meth load (x: K?) : int effects { rd {x}`f } = result := x.f; /* fails: null-dereference */
  meth store (x: K?) : unit effects { wr {x}`f } = x.f := 1; /* fails: null-dereference */
  meth chain (x: K) : int effects { rd alloc`any } = result := x.next.f; /* fails: null-dereference */
  meth guarded (x: K?) : bool effects { rd {x}`f } = result := x <> null && x.f > 0;
  meth same (x: K) : K ensures { result = x } = result := x;
  meth passes (x: K?) : K? = result := same(x); /* fails: non-null */
  meth receives (x: K) : int effects { rd alloc`f } = var y: K in y := same(x); result := y.f;
  meth returns () : K = skip; /* fails: non-null */
  meth unknown_field (x: K?) : unit requires { x = null } = { x.f = 0 }; /* fails: assertion */
end
