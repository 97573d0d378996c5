/* An inductive predicate survives a write only outside the objects that its derivation reads. */
module M =
  class Node { next: Node; }

  inductive ends (n: Node, r: rgn) =
    | stop : forall r: rgn. ends(null, r)
    | step : forall n: Node, r: rgn. n in r -> ends(n.next, r) -> ends(n, r)

  meth outside (n: Node, m: Node, r: rgn) : unit
    requires { ends(n, r) /\ ~ (m in r) }
    ensures { ends(n, r) }
    effects { wr {m}`next }
  = m.next := m

  meth inside (n: Node, m: Node, r: rgn) : unit
    requires { ends(n, r) }
    ensures { ends(n, r) } /* fails: postcondition */
    effects { wr {m}`next }
  = m.next := m
end
