/* Queues of items, each under an integer key, from which an entry with a least key comes out first.

   The specs leave open which of several such entries that is. That the two modules choose alike is the business of
   same_entries.rl. */
interface PRIORITY_QUEUE =
  class Entry { key: int; item: int }
  class Queue {
    ghost waiting: rgn;   /* the entries that are in the queue */
    ghost rep: rgn        /* those too that have left it, since a boundary may only grow */
  }

  ghost pool: rgn         /* every queue made so far */

  boundary { pool, pool`any, pool`rep`any }

  public invariant separate =
    Type(pool, Queue) /\
    (forall q: Queue in pool. Type(q.rep, Entry) /\ null notin q.rep /\ q.waiting subset q.rep) /\
    (forall q: Queue in pool, r: Queue in pool. q <> r -> q.rep # r.rep)

  meth emptyQueue() : Queue
    ensures { result notin old(alloc) /\ alloc = old(alloc) union {result} }
    ensures { pool = old(pool) union {result} /\ result.rep = {} }
    effects { rw alloc, pool }

  meth isEmpty(self: Queue) : bool
    requires { self in pool }
    ensures { result <-> self.waiting = {} }
    effects { rd {self}`any }

  meth insert(self: Queue, key: int, item: int) : Entry
    requires { self in pool }
    ensures { result notin old(alloc) /\ alloc = old(alloc) union {result} }
    ensures { result.key = key /\ result.item = item }
    ensures { self.waiting = old(self.waiting) union {result} /\ self.rep = old(self.rep) union {result} }
    ensures { forall e: Entry in old(self.rep). e.key = old(e.key) /\ e.item = old(e.item) }
    effects { rw alloc, {self}`any, self.rep`any }

  meth extractMin(self: Queue) : Entry
    requires { self in pool /\ self.waiting <> {} }
    ensures { result in old(self.waiting) /\ forall e: Entry in self.waiting. result.key <= e.key }
    ensures { self.waiting = old(self.waiting) diff {result} /\ self.rep = old(self.rep) }
    ensures { forall e: Entry in self.rep. e.key = old(e.key) /\ e.item = old(e.item) }
    effects { rw {self}`any, self.rep`any }

  /* Entries lie within the boundary, so a client cannot read them itself. */
  meth itemOf(self: Queue, entry: Entry) : int
    requires { self in pool /\ entry in self.rep }
    ensures { result = entry.item }
    effects { rd {entry}`item }
end
