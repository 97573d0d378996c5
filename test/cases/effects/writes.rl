/* Each write that changes a value lies within the effects as they evaluate on entry. */
module M =
  class K { f: int; next: K; }
  public a: int
  public p: K
  meth global () : unit effects { rd a } = a := 1; /* fails: write-effect */
  meth havocked () : unit = havoc a; /* fails: write-effect */
  meth field (x: K, y: K) : unit effects { wr {x}`f } = y.f := 1; /* fails: write-effect */
  meth same_value (x: K) : unit effects { rd a, {x}`f } = a := a; x.f := x.f;
  meth allocates () : K = result := new K; /* fails: write-effect */
  meth allocates_into_global () : unit effects { wr alloc } = p := new K; /* fails: write-effect */
  meth fresh () : K effects { wr alloc } = result := new K; put(result);
  meth put (x: K) : unit effects { wr {x}`f } = x.f := 1;
  meth callee (x: K) : unit = put(x); /* fails: write-effect */
  meth callee_allocates () : K = result := fresh(); /* fails: write-effect */
  meth on_entry (x: K) : unit effects { rw p, {p}`f } = p := x; p.f := 1; /* fails: write-effect */
  meth parameter_on_entry (x: K, y: K) : unit effects { wr {x}`f } = x := y; x.f := 1; /* fails: write-effect */
  meth in_loop (x: K?) : unit effects { rd alloc`next; wr {x}`f }
  = while x <> null do
      x.f := 1; /* fails: write-effect */
      x := x.next;
    done;
  meth same_value_in_loop (n: int) : unit requires { a = 0 }
  = while n > 0 do
      a := result_of(n); /* fails: write-effect */
      n := n - 1;
    done;
  meth result_of (n: int) : int ensures { result = n } = result := n;
end
