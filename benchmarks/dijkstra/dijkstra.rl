/* Dijkstra's shortest paths algorithm gives the same distances and the same paths with a sorted list for its priority
   queue as with a skew heap.

   The client below is verified once, against the interface in priority_queue.rl: it is memory safe and keeps out of the
   boundary. `related by` then aligns it with itself in lockstep, call by call, and same_entries.rl shows that each pair
   of calls gives equal answers and keeps the two queues' entries paired. That the paths are shortest is not claimed. */
module Main =
  import PRIORITY_QUEUE related by SameEntries

  class Arc { target: int; cost: int; sibling: Arc }
  class Graph { length: int; slots: Arc array; ghost arcs: rgn }   /* for each vertex, a list of the arcs out of it */
  class Route { distance: int; previous: int; settled: bool }
  class Routes { routeLength: int; routeSlots: Route array }      /* for each vertex; null if no path to it is known */

  predicate graph(g: Graph) =
    (forall v: int. 0 <= v < g.length -> g[v] = null \/ g[v] in g.arcs) /\
    (forall a: Arc in g.arcs. 0 <= a.target < g.length /\ a.cost >= 0 /\ (a.sibling = null \/ a.sibling in g.arcs))

  /* Each waiting item is a vertex with a route. */
  predicate frontier(queue: Queue, routes: Routes) =
    forall e: Entry in queue.waiting. 0 <= e.item < routes.routeLength /\ routes[e.item] <> null

  /* Records a path to v if it is the best so far. An entry for a longer one stays in the queue, to be skipped. */
  meth relax(queue: Queue, routes: Routes, v: int, distance: int, previous: int)
    requires { separate() /\ queue in pool /\ frontier(queue, routes) /\ 0 <= v < routes.routeLength }
    ensures { separate() /\ frontier(queue, routes) }
    ensures { (queue.rep diff old(queue.rep)) # old(alloc) }
    ensures { forall u: int. 0 <= u < routes.routeLength ->
                routes[u] = old(routes[u]) \/ routes[u] in alloc diff old(alloc) }
    effects { rw alloc, {queue}`any, queue.rep`any, {routes}`routeSlots; rd {routes}`routeSlots`distance }
  = if routes[v] = null || distance < routes[v].distance then
      var route: Route in var entry: Entry in
      route := new Route;
      route.distance := distance;
      route.previous := previous;
      routes[v] := route;
      entry := insert(queue, distance, v)
    end

  /* The last step and the length of a shortest path from `source` to each vertex that it reaches. */
  meth main(g: Graph, source: int) : Routes
    requires { pool = {} /\ graph(g) /\ 0 <= source < g.length }
    effects { rw alloc, pool; rd {g}`any, g.arcs`any }
  = var queue: Queue in var u: int in var arc: Arc in
    result := new Routes[g.length];
    queue := emptyQueue();
    relax(queue, result, source, 0, source);
    while not isEmpty(queue) do
      invariant { separate() /\ frontier(queue, result) }
      invariant { queue.rep # old(alloc) /\ {result}`routeSlots # old(alloc) }
      u := itemOf(queue, extractMin(queue));
      if not result[u].settled then
        result[u].settled := true;
        arc := g[u];
        while arc <> null do
          invariant { separate() /\ frontier(queue, result) }
          invariant { queue.rep # old(alloc) /\ {result}`routeSlots # old(alloc) }
          invariant { result[u] <> null /\ (arc = null \/ arc in g.arcs) }
          relax(queue, result, arc.target, result[u].distance + arc.cost, u);
          arc := arc.sibling
        done
      end
    done
end
