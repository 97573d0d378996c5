/* An inductive predicate carries over writes, calls, loops and allocation that leave its objects alone. */
module M =
  class Node { item: int; next: Node; }
  inductive ends (p: Node) =
    | at_null : ends(null)
    | by_step : forall p: Node. ends(p.next) -> ends(p)
  meth other_field (p: Node) : unit requires { ends(p) } ensures { ends(p) } effects { wr {p}`item } = p.item := 1;
  meth push (p: Node?) : Node requires { ends(p) } ensures { ends(result) /\ ends(p) } effects { rw alloc }
  = result := new Node; result.next := p;
  meth tie (q: Node) : unit effects { wr {q}`next } = q.next := q;
  meth apart (p: Node, q: Node, s: rgn) : unit requires { ends(p) /\ p in s /\ s`next subset s /\ q notin s }
    ensures { ends(p) } effects { wr {q}`next }
  = q.next := q; tie(q);
  meth allocating_loop (p: Node, n: int) : Node? requires { ends(p) } ensures { ends(p) } effects { rw alloc }
  = while n > 0 do result := push(null); n := n - 1; done;
  meth maybe_within (p: Node, q: Node) : unit requires { ends(p) /\ p <> q } effects { wr {q}`next }
    ensures { ends(p) } /* fails: postcondition */
  = tie(q);
  meth not_backwards (p: Node) : unit requires { ~ ends(p) } effects { wr {p}`next }
    ensures { ~ ends(p) } /* fails: postcondition */
  = p.next := null;
end
