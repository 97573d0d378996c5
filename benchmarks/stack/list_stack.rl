/* The elements lie in a linked list, from the top down. */
module ListStack : STACK =
  extern count (sequence) : int

  class Node { item: int; next: Node }
  class Stack { size: int; capacity: int; ghost abs: sequence; ghost rep: rgn; top: Node }

  /* The items from `n` to the end of its list are `xs`. */
  inductive spells(n: Node, xs: sequence) =
    | at_end : spells(null, nil)
    | at_node : forall n: Node, xs: sequence. spells(n.next, xs) -> spells(n, cons(n.item, xs))

  /* A list never leaves its stack's `rep`. That is why writes elsewhere keep `spells`, with no lemma to say so. */
  private invariant linked = forall s: Stack in pool.
    s.top in s.rep /\ s.rep`next subset s.rep /\ spells(s.top, s.abs) /\ s.size = count(s.abs)

  meth Stack(self: Stack, capacity: int)
  = self.top := null; self.rep := {null};
    self.size := 0; self.capacity := capacity; self.abs := nil;
    pool := pool union {self}

  meth isEmpty(self: Stack) : bool = result := self.top = null

  meth push(self: Stack, k: int)
  = var n: Node in
    n := new Node;
    n.item := k; n.next := self.top;
    self.top := n; self.rep := self.rep union {n};
    self.size := self.size + 1; self.abs := cons(k, self.abs)

  meth pop(self: Stack) : Cell
  = result := new Cell;
    result.val := self.top.item;
    self.top := self.top.next;
    self.size := self.size - 1; self.abs := tail(self.abs)

  meth peek(self: Stack) : int
  = if self.top <> null then result := self.top.item end
end
