/* The two modules represent the same partitions. They may pick different representatives for a set, so the coupling
   does not compare a label with a root: it says that two numbers share a label just when they share a root. */
bimodule SamePartition (QuickFind | QuickUnion) =
  predicate sameSets(p: Partition | p: Partition) =
    forall i: int, j: int | i: int, j: int.
      Agree i /\ Agree j /\ Both (0 <= i < p.size /\ 0 <= j < p.size) ->
      (<| p.label[i] = p.label[j] <] <-> [> rootOf(p.roots, i) = rootOf(p.roots, j) |>)

  /* `labelled` puts the labels that `sameSets` reads within the boundary, which must frame the coupling. */
  coupling samePartitions =
    Agree pool /\ <| labelled() <] /\
    forall p: Partition in pool | p: Partition in pool. Agree p -> Agree p.size /\ sameSets(p | p)

  meth singletons(n: int) : Partition
    requires { Agree n /\ Both n >= 0 }
    ensures { Agree result }
  = |_ result := new Partition _|;
    Connect result with result;
    |_ result.size := n _|;
    ( result.label := distinctLabels(n); result.rep := {result.label} | plant(result) );
    |_ pool := pool union {result} _|

  meth connected(self: Partition, x: int, y: int) : bool
    requires { Agree self /\ Agree x /\ Agree y }
    requires { Both (self in pool /\ 0 <= x < self.size /\ 0 <= y < self.size) }
    ensures { Agree result }
  = ( result := self.label[x] = self.label[y] | result := find(self, x) = find(self, y) )

  meth unite(self: Partition, x: int, y: int)
    requires { Agree self /\ Agree x /\ Agree y }
    requires { Both (self in pool /\ 0 <= x < self.size /\ 0 <= y < self.size) }
  = ( replace(self.label, self.label[x], self.label[y])
    | var a: int in var b: int in
      a := find(self, x);
      b := find(self, y);
      if a <> b then
        if self.weight[a] <= self.weight[b] then graft(self, a, b) else graft(self, b, a) end
      end )
end
