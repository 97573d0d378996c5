/* Kruskal's minimum spanning tree algorithm gives the same tree with quick-find as with quick-union.

   The client below is verified once, against the interface in union_find.rl: it is memory safe and keeps out of the
   boundary. `related by` then aligns it with itself in lockstep, call by call, and same_partition.rl shows that each
   pair of calls gives equal answers and keeps the two partitions equal. That the tree is minimal is not claimed. */
module Main =
  import UNION_FIND related by SamePartition

  class Edge { source: int; target: int; cost: int }
  class Graph { vertices: int; edgeLength: int; edgeSlots: Edge array; ghost edges: rgn }   /* an array of edges */
  class Tree { edge: Edge; rest: Tree }                                                     /* a list of edges */

  predicate graph(g: Graph) =
    (forall i: int. 0 <= i < g.edgeLength -> g[i] <> null /\ g[i] in g.edges) /\
    (forall e: Edge in g.edges. 0 <= e.source < g.vertices /\ 0 <= e.target < g.vertices)

  predicate sorted(g: Graph, count: int) = forall i: int, j: int. 0 <= i < j < count -> g[i].cost <= g[j].cost

  /* Insertion sort, cheapest edge first. `separate` shows that graphs and edges lie outside the boundary. */
  meth sort(g: Graph)
    requires { separate() /\ graph(g) }
    ensures { graph(g) /\ sorted(g, g.edgeLength) }
    effects { rd {g}`edgeLength, g.edges`cost; rw {g}`edgeSlots }
  = var i: int in var hole: int in var e: Edge in
    while i < g.edgeLength do
      invariant { 0 <= i /\ graph(g) /\ sorted(g, i) }
      e := g[i];
      hole := i;
      while hole > 0 && e.cost < g[hole - 1].cost do
        invariant { 0 <= hole <= i /\ graph(g) }
        invariant { forall j: int, k: int. 0 <= j < k <= i /\ j <> hole /\ k <> hole -> g[j].cost <= g[k].cost }
        invariant { forall k: int. hole < k <= i -> e.cost < g[k].cost }
        g[hole] := g[hole - 1];
        hole := hole - 1
      done;
      g[hole] := e;
      i := i + 1
    done

  /* The edges of a minimum spanning tree, or of a forest if the graph is not connected. */
  meth main(g: Graph) : Tree?
    requires { pool = {} /\ g.vertices >= 0 /\ graph(g) }
    effects { rd {g}`any, g.edges`any; rw alloc, pool, {g}`edgeSlots }
  = var components: Partition in var i: int in var e: Edge in var tree: Tree in
    sort(g);
    components := singletons(g.vertices);
    while i < g.edgeLength do
      invariant { 0 <= i /\ graph(g) }
      invariant { separate() /\ components.size = g.vertices /\ components.rep # old(alloc) }
      e := g[i];
      if not connected(components, e.source, e.target) then
        unite(components, e.source, e.target);
        tree := new Tree;
        tree.edge := e;
        tree.rest := result;
        result := tree
      end;
      i := i + 1
    done
end
