/* A loop's effects compare with method entry, over the region as it now evaluates. */
module M =
  class K { f: int; next: K; }
  meth growing (x: K?, y: K) : rgn ensures { y notin result -> y.f = old(y.f) } effects { rw alloc`any }
  = while x <> null do effects { wr result`f }
      result := result union {x}; x.f := 0; x := x.next;
    done;
  meth escapes (x: K?) : unit effects { rw alloc`any }
  = while x <> null do
      effects { wr {x}`f } /* fails: invariant-preserved */
      x.f := 0; x := x.next;
    done;
  meth written_before (x: K, y: K, n: int) : unit effects { rw alloc`f }
  = y.f := 1;
    while n > 0 do
      effects { wr {x}`f } /* fails: invariant-entry */
      x.f := 0; n := n - 1;
    done;
  meth free_invariant (x: K?, y: K, s: rgn) : unit requires { x in s /\ s`next subset s /\ y notin s }
    ensures { y.f = old(y.f) } effects { rd s`next; wr s`f }
  = while x <> null do invariant { x in s } x.f := 0; x := x.next; done;
end
