/* Partitions of the numbers 0 .. size - 1 into disjoint sets.

   The specs say only what a client needs for memory safety. That the two modules give the same answers is the
   business of same_partition.rl. */
interface UNION_FIND =
  class Table { length: int; slots: int array }
  class Partition { size: int; ghost rep: rgn }   /* rep: the tables that represent it */

  ghost pool: rgn                                 /* every partition made so far */

  boundary { pool, pool`any, pool`rep`any }

  public invariant separate =
    Type(pool, Partition) /\
    (forall p: Partition in pool. Type(p.rep, Table)) /\
    (forall p: Partition in pool, q: Partition in pool. p <> q -> p.rep # q.rep)

  /* A new partition with each number in a set of its own. */
  meth singletons(n: int) : Partition
    requires { n >= 0 }
    ensures { result notin old(alloc) /\ result.rep # old(alloc) }
    ensures { alloc subset old(alloc) union {result} union result.rep }
    ensures { pool = old(pool) union {result} /\ result.size = n }
    effects { rw alloc, pool }

  /* Whether x and y are in one set. It may reorganize the tables. */
  meth connected(self: Partition, x: int, y: int) : bool
    requires { self in pool /\ 0 <= x < self.size /\ 0 <= y < self.size }
    effects { rd {self}`any; rw self.rep`any }

  /* Merges the sets of x and y. */
  meth unite(self: Partition, x: int, y: int)
    requires { self in pool /\ 0 <= x < self.size /\ 0 <= y < self.size }
    ensures { self.size = old(self.size) /\ self.rep = old(self.rep) }
    effects { rw {self}`any, self.rep`any }
end
