/* The list and the heap hold the same entries. The refperm pairs the two entries that one `insert` makes, and partners
   agree on everything but their links. Key and arrival time together leave no ties, so the head of the list and the
   root of the heap are partners. */
bimodule SameEntries (SortedList | SkewHeap) =
  coupling sameEntries =
    Agree pool /\
    forall q: Queue in pool | q: Queue in pool. Agree q ->
      Agree q.clock /\ Agree q.waiting /\ Agree q.rep /\
      Agree q.rep`key /\ Agree q.rep`item /\ Agree q.rep`arrival

  meth emptyQueue() : Queue
    ensures { Agree result }
  = |_ result := new Queue _|;
    Connect result with result;
    |_ pool := pool union {result} _|

  meth isEmpty(self: Queue) : bool
    requires { Agree self /\ Both self in pool }
    ensures { Agree result }
  = ( result := self.first = null | result := self.root = null )

  meth insert(self: Queue, key: int, item: int) : Entry
    requires { Agree self /\ Agree key /\ Agree item /\ Both self in pool }
    ensures { Agree result }
  = |_ result := new Entry _|;
    Connect result with result;
    |_ result.key := key _|;
    |_ result.item := item _|;
    |_ result.arrival := self.clock _|;
    |_ self.clock := self.clock + 1 _|;
    |_ self.rep := self.rep union {result} _|;
    ( link(self, result)
    | result.tree := {result};
      self.root := meld(self.root, result);
      self.waiting := self.waiting union {result} )

  meth extractMin(self: Queue) : Entry
    requires { Agree self /\ Both (self in pool /\ self.waiting <> {}) }
    ensures { Agree result }
  = ( result := self.first | result := self.root );
    Assert { Agree result };
    ( self.first := result.next | self.root := meld(result.left, result.right) );
    |_ self.waiting := self.waiting diff {result} _|

  meth itemOf(self: Queue, entry: Entry) : int
    requires { Agree self /\ Agree entry /\ Both (self in pool /\ entry in self.rep) }
    ensures { Agree result }
  = |_ result := entry.item _|
end
