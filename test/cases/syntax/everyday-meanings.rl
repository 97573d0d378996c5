// What the everyday forms mean. /* This opens no comment.
module M =
  class Node { item: int; next: Node }
  class Nodes { length: int; slots: Node array }
  public count: int

  meth bump() : int ensures { count == old(count) + 1 /\ result == count } effects { rw count } = count += 1; result := count
  meth outer(x: int) : int ensures { result == x + 3 } = var x: int := x + 1, y: int := x + 2 in result := y
  meth shared_type() : int ensures { result == 0 } = var a, b: int, c: bool in result := a + b
  meth update_reads_first() requires { count == 0 } ensures { count == 1 } effects { rw count } = count += bump()
  meth one_arm_runs(b: bool) : int
    requires { count == 0 } ensures { count == (if b then 1 else 0 end) /\ result == count } effects { rw count }
  = result := if b then bump() else 0 end
  meth guards_its_arms(p: Node?) : int effects { rd p.item } = result := if p == null then 0 else p.item end
  meth wrong_arm(p: Node?) : int effects { rd p.item } = result := if p != null then 0 else p.item end /* fails: null-dereference */
  meth references(p: Node, b: bool) : Node? ensures { b -> result == null } = result := if b then null else p end
  meth regions(p: Node, b: bool) : rgn ensures { b <-> p in result } = result := if b then {p} else {} end

  meth elements(a: Nodes)
    requires { a.length > 0 } ensures { fresh(a[0]) /\ fresh({a[0], null}) } effects { rw a.slots; wr alloc }
  = a[0] := new Node
  meth old_one(p: Node) ensures { fresh(p) } = skip /* fails: postcondition */
  meth null_is_not_fresh() : Node? ensures { fresh(result) } = skip /* fails: postcondition */
  meth only_that_field(p: Node, q: Node) effects { wr p.item } = q.item := 1 /* fails: write-effect */

  meth values(b: int array array) : int array array
    requires { length(b) > 1 /\ length(b[1]) > 0 } ensures { result[1][0] == b[1][0] + 5 /\ result[0] == b[0] }
  = result := b; result[1][0] += 5
  meth past_the_end(b: int array) : int = result := b[length(b)] /* fails: index-in-range */

  meth create() : Node ensures { result.item == 1 } effects { rw alloc, {result}`any, result.next } = result := new Node; result.item := 1
  meth beside_result(p: Node) : Node requires { p.next != null } effects { rd p.next; wr {p, result}`next`item }
  = result := p; p.next.item := 1
  meth result_is_no_licence(p: Node) : Node effects { wr result.item } = result := p; p.item := 1 /* fails: write-effect */
end
