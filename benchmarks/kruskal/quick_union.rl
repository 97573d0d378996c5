/* Quick-union: each set is a tree of parent links. A query compares two roots and compresses the paths to them, and a
   merge hangs the lighter tree under the heavier. */
module QuickUnion : UNION_FIND =
  import theory Roots
  extern type roots with default = ownRoots
  extern rootOf (roots, int) : int
  extern grafted (roots, int, int) : roots

  class Partition { parent: Table; weight: Table; ghost roots: roots }

  /* The ghost map is right: it is constant along parent links, and a number that is its own parent is its own root. */
  predicate forest(p: Partition) =
    p.parent <> null /\ p.parent.length = p.size /\
    forall i: int. 0 <= i < p.size ->
      0 <= p.parent[i] < p.size /\
      rootOf(p.roots, p.parent[i]) = rootOf(p.roots, i) /\
      (p.parent[i] = i -> rootOf(p.roots, i) = i)

  private invariant forests =
    forall p: Partition in pool.
      forest(p) /\ p.parent in p.rep /\
      p.weight <> null /\ p.weight <> p.parent /\ p.weight in p.rep /\ p.weight.length = p.size

  /* Makes each number a tree of its own. */
  meth plant(self: Partition)
    requires { self notin pool /\ self.size >= 0 /\ self.roots = ownRoots }
    ensures { self.rep = {self.parent, self.weight} /\ self.rep # old(alloc) /\ alloc = old(alloc) union self.rep }
    ensures { forest(self) /\ self.weight <> self.parent /\ self.weight.length = self.size }
    effects { rd {self}`size; rw alloc, {self}`parent, {self}`weight, {self}`rep }
  = var parents: Table in var weights: Table in var i: int in
    parents := new Table[self.size];
    weights := new Table[self.size];
    while i < self.size do
      invariant { 0 <= i /\ forall j: int. 0 <= j < i -> parents[j] = j }
      parents[i] := i;
      weights[i] := 1;
      i := i + 1
    done;
    self.parent := parents;
    self.weight := weights;
    self.rep := {parents, weights}

  /* The root above x. Each number on the way becomes its child. */
  meth find(self: Partition, x: int) : int
    requires { forest(self) /\ 0 <= x < self.size }
    ensures { forest(self) /\ 0 <= result < self.size }
    ensures { result = rootOf(self.roots, x) /\ result = rootOf(self.roots, result) }
    effects { rd {self}`parent; rw {self.parent}`slots }
  = result := self.parent[x];
    if result <> x then
      result := find(self, result);
      self.parent[x] := result
    end

  /* Hangs one root under another. */
  meth graft(self: Partition, child: int, root: int)
    requires { forest(self) /\ self.weight <> null /\ self.weight <> self.parent /\ self.weight.length = self.size }
    requires { 0 <= child < self.size /\ rootOf(self.roots, child) = child }
    requires { 0 <= root < self.size /\ rootOf(self.roots, root) = root }
    ensures { forest(self) /\ self.roots = grafted(old(self.roots), child, root) }
    effects { rd {self}`parent, {self}`weight; rw {self}`roots, {self.parent, self.weight}`slots }
  = self.parent[child] := root;
    self.weight[root] := self.weight[root] + self.weight[child];
    self.roots := grafted(self.roots, child, root)

  meth singletons(n: int) : Partition
  = result := new Partition;
    result.size := n;
    plant(result);
    pool := pool union {result}

  meth connected(self: Partition, x: int, y: int) : bool
  = result := find(self, x) = find(self, y)

  meth unite(self: Partition, x: int, y: int)
  = var a: int in var b: int in
    a := find(self, x);
    b := find(self, y);
    if a <> b then
      if self.weight[a] <= self.weight[b] then graft(self, a, b) else graft(self, b, a) end
    end
end
