/* Each read lies within the effects, or in an object allocated since entry. */
module M =
  class K { f: int; g: int; next: K; }
  public a: int
  meth global () : int = result := a; /* fails: read-effect */
  meth write_is_no_read () : int effects { wr a } = result := a; /* fails: read-effect */
  meth other_field (x: K) : int effects { rd {x}`g } = result := x.f; /* fails: read-effect */
  meth other_object (x: K, y: K) : int effects { rd {x}`f } = result := y.f; /* fails: read-effect */
  meth alias (x: K, y: K) : int requires { x = y } effects { rd {x}`any } = result := y.f;
  meth guard () : int = if a > 0 then skip; end; /* fails: read-effect */
  meth loop_guard () : int = while a > 0 do skip; done; /* fails: read-effect */
  meth image (s: rgn) : rgn = result := s`next; /* fails: read-effect */
  meth allocated () : rgn = result := alloc; /* fails: read-effect */
  meth formula (x: K) : unit = { x.f + a = a + x.f };
  meth fresh () : int effects { wr alloc } = var x: K in x := new K; result := x.f;
  meth callee (x: K) : int = result := alias(x, x); /* fails: read-effect */
  meth short_circuit () : bool = result := false && a > 0;
end
