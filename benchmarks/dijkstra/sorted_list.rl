/* A queue as a singly linked list in order of keys. A new entry goes behind all those with its key, so ties come out
   in order of arrival. The list never looks at the arrival times: they serve only to say so. */
module SortedList : PRIORITY_QUEUE =
  class Entry { arrival: int; next: Entry }
  class Queue { clock: int; first: Entry }

  predicate before(a: Entry, b: Entry) = a.key < b.key \/ (a.key = b.key /\ a.arrival < b.arrival)

  /* No reachability is needed: `first` is the least waiting entry, and `next` is the least of those after it. */
  predicate sorted(q: Queue) =
    (forall a: Entry in q.waiting, b: Entry in q.waiting. a.arrival = b.arrival -> a = b) /\
    (q.first = null \/ q.first in q.waiting) /\
    (forall e: Entry in q.waiting. q.first <> null /\ (e = q.first \/ before(q.first, e))) /\
    (forall e: Entry in q.waiting. e.next = null \/ (e.next in q.waiting /\ before(e, e.next))) /\
    (forall e: Entry in q.waiting, later: Entry in q.waiting.
       before(e, later) -> e.next <> null /\ (later = e.next \/ before(e.next, later)))

  private invariant lists =
    forall q: Queue in pool. q.waiting subset q.rep /\ sorted(q) /\ forall e: Entry in q.waiting. e.arrival < q.clock

  /* Puts the latest entry in its place. */
  meth link(self: Queue, entry: Entry)
    requires { sorted(self) /\ forall e: Entry in self.waiting. e.arrival < entry.arrival }
    ensures { sorted(self) /\ self.waiting = old(self.waiting) union {entry} }
    effects { rd (self.waiting union {entry})`key; rw {self}`first, {self}`waiting, (self.waiting union {entry})`next }
  = if self.first = null || entry.key < self.first.key then
      entry.next := self.first;
      self.first := entry
    else
      var last: Entry in
      last := self.first;
      while last.next <> null && last.next.key <= entry.key do
        invariant { last <> null /\ last in self.waiting /\ last.key <= entry.key }
        last := last.next
      done;
      entry.next := last.next;
      last.next := entry
    end;
    self.waiting := self.waiting union {entry}

  meth emptyQueue() : Queue
  = result := new Queue;
    pool := pool union {result}

  meth isEmpty(self: Queue) : bool
  = result := self.first = null

  meth insert(self: Queue, key: int, item: int) : Entry
  = result := new Entry;
    result.key := key;
    result.item := item;
    result.arrival := self.clock;
    self.clock := self.clock + 1;
    self.rep := self.rep union {result};
    link(self, result)

  meth extractMin(self: Queue) : Entry
  = result := self.first;
    self.first := result.next;
    self.waiting := self.waiting diff {result}

  meth itemOf(self: Queue, entry: Entry) : int
  = result := entry.item
end
