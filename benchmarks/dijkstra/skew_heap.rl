/* A queue as a skew heap: a binary tree with a least entry at each root, which stays balanced on average because
   melding swaps the children along its path. That shuffles equal keys, so the order falls back on arrival times. */
module SkewHeap : PRIORITY_QUEUE =
  class Entry { arrival: int; left: Entry; right: Entry; ghost tree: rgn }   /* tree: itself and all below it */
  class Queue { clock: int; root: Entry }

  predicate noLater(a: Entry, b: Entry) = a.key < b.key \/ (a.key = b.key /\ a.arrival <= b.arrival)

  predicate within(e: Entry, top: Entry) = top <> null /\ e in top.tree

  predicate child(c: Entry, e: Entry) =
    c <> null -> c in c.tree /\ c in e.tree /\ e notin c.tree /\ c.tree subset e.tree

  /* The tree of e consists of e and its children's trees, which are disjoint, and nothing in it comes before e. */
  predicate node(e: Entry) =
    child(e.left, e) /\ child(e.right, e) /\ (e.left <> null /\ e.right <> null -> e.left.tree # e.right.tree) /\
    forall below: Entry in e.tree.
      (below = e \/ within(below, e.left) \/ within(below, e.right)) /\ noLater(e, below) /\ below.tree subset e.tree

  predicate heap(top: Entry) =
    top <> null -> top in top.tree /\ forall e: Entry in top.tree. node(e) /\ e.tree subset top.tree

  /* The image {e}`tree is e.tree, or the empty region if e is null. */
  private invariant heaps =
    forall q: Queue in pool.
      heap(q.root) /\ q.waiting = {q.root}`tree /\ q.waiting subset q.rep /\ (q.root = null \/ q.root in q.rep)

  /* One heap from two, either of which may be empty. */
  meth meld(a: Entry?, b: Entry?) : Entry?
    requires { heap(a) /\ heap(b) /\ {a}`tree # {b}`tree }
    ensures { heap(result) /\ {result}`tree = old({a, b}`tree) }
    effects { rd {a, b}`tree`key, {a, b}`tree`arrival; rw {a, b}`tree`left, {a, b}`tree`right, {a, b}`tree`tree }
  = if a = null then result := b
    else if b = null then result := a
    else if b.key < a.key || b.key = a.key && b.arrival < a.arrival then absorb(b, a); result := b
    else absorb(a, b); result := a
    end end end

  /* Melds b into the right child of a, and swaps the children. */
  meth absorb(a: Entry, b: Entry)
    requires { heap(a) /\ heap(b) /\ a.tree # b.tree /\ noLater(a, b) }
    ensures { heap(a) /\ a.tree = old(a.tree union b.tree) }
    effects { rd {a, b}`tree`key, {a, b}`tree`arrival; rw {a, b}`tree`left, {a, b}`tree`right, {a, b}`tree`tree }
  = var melded: Entry in
    melded := meld(a.right, b);
    a.right := a.left;
    a.left := melded;
    a.tree := a.tree union melded.tree

  meth emptyQueue() : Queue
  = result := new Queue;
    pool := pool union {result}

  meth isEmpty(self: Queue) : bool
  = result := self.root = null

  meth insert(self: Queue, key: int, item: int) : Entry
  = result := new Entry;
    result.key := key;
    result.item := item;
    result.arrival := self.clock;
    self.clock := self.clock + 1;
    self.rep := self.rep union {result};
    result.tree := {result};
    self.root := meld(self.root, result);
    self.waiting := self.waiting union {result}

  meth extractMin(self: Queue) : Entry
  = result := self.root;
    self.root := meld(result.left, result.right);
    self.waiting := self.waiting diff {result}

  meth itemOf(self: Queue, entry: Entry) : int
  = result := entry.item
end
