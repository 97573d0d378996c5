/* Two ways to build the linked list 0, 1, ..., n - 1 give the same pointer structure.

   Addresses cannot be compared across runs, so "the same" means up to the refperm, which pairs left objects with right
   ones. The loops run in lockstep, and `Connect` pairs the two nodes that each iteration allocates. */

interface RANGE =
  class Node { item: int; next: Node }

  meth range(n: int) : Node?
    effects { wr alloc }
end

module CountDown : RANGE =
  meth range(n: int) : Node?
  = var node: Node in
    while n > 0 do
      n := n - 1;
      node := new Node;
      node.item := n;
      node.next := result;
      result := node
    done
end

module CountUp : RANGE =
  meth range(n: int) : Node?
  = var built: int in
    var rest: Node in
    while built < n do
      built := built + 1;
      rest := result;
      result := new Node;
      result.next := rest;
      result.item := n - built
    done
end

bimodule Range (CountDown | CountUp) =
  meth range(n: int | n: int) : (Node? | Node?)
    requires { Agree n }
    /* The results are paired. So is every new node, and paired nodes have equal items and paired successors. */
    ensures { Agree result /\ Agree (alloc diff old(alloc))`any }
  = Var node: Node | built: int in
    Var | rest: Node in
    While n > 0 | built < n do
      invariant { n =:= n - built }
      invariant { Agree result /\ Agree (alloc diff old(alloc))`any }
      ( n := n - 1;
        node := new Node;
        node.item := n;
        node.next := result;
        result := node
      | built := built + 1;
        rest := result;
        result := new Node;
        result.next := rest;
        result.item := n - built );
      Connect result with result
    done
end
