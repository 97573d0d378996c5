/* A list in a private invariant is framed with no lemma, if the boundary is closed under its links. */
interface I =
  class Node { next: Node; }
  public head: Node
  ghost pool: rgn
  boundary { head, pool, pool`next }
  inductive ends (p: Node) =
    | at_null : ends(null)
    | by_step : forall p: Node. ends(p.next) -> ends(p)
  meth push () : unit effects { rw alloc, head, pool }
end
module Closed : I =
  private invariant list = ends(head) /\ head in pool union {null} /\ pool`next subset pool union {null}
  meth push () : unit = var n: Node in n := new Node; n.next := head; head := n; pool := pool union {n};
end
module Open : I =
  private invariant list = ends(head) /* fails: framing */
  meth push () : unit = skip;
end
