/* Quick-find: each number carries the label of its set. A query compares two labels; a merge relabels a whole set. */
module QuickFind : UNION_FIND =
  class Partition { label: Table }

  private invariant labelled =
    forall p: Partition in pool. p.label <> null /\ p.label in p.rep /\ p.label.length = p.size

  meth distinctLabels(n: int) : Table
    requires { n >= 0 }
    ensures { result notin old(alloc) /\ alloc = old(alloc) union {result} }
    ensures { result.length = n /\ forall i: int. 0 <= i < n -> result[i] = i }
    effects { rw alloc }
  = var i: int in
    result := new Table[n];
    while i < n do
      invariant { 0 <= i /\ forall j: int. 0 <= j < i -> result[j] = j }
      result[i] := i;
      i := i + 1
    done

  meth replace(table: Table, from: int, to: int)
    ensures { forall i: int. 0 <= i < table.length ->
                (old(table[i]) = from -> table[i] = to) /\ (old(table[i]) <> from -> table[i] = old(table[i])) }
    effects { rd {table}`length; rw {table}`slots }
  = var i: int in
    while i < table.length do
      invariant { 0 <= i }
      invariant { forall j: int. 0 <= j < i /\ old(table[j]) = from -> table[j] = to }
      invariant { forall j: int. 0 <= j < table.length ->
                    i <= j \/ old(table[j]) <> from -> table[j] = old(table[j]) }
      if table[i] = from then table[i] := to end;
      i := i + 1
    done

  meth singletons(n: int) : Partition
  = result := new Partition;
    result.size := n;
    result.label := distinctLabels(n);
    result.rep := {result.label};
    pool := pool union {result}

  meth connected(self: Partition, x: int, y: int) : bool
  = result := self.label[x] = self.label[y]

  meth unite(self: Partition, x: int, y: int)
  = replace(self.label, self.label[x], self.label[y])
end
