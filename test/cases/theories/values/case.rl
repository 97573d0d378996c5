interface I =
  import theory Values
  class Node { next: Node; }
  extern total (int array, int) : int
  extern holds (rgn, Node) : bool
  lemma pair : forall a: int array. total(a, 1) = get(a, 0)
  lemma member : forall n: Node. holds({n}, n)
  lemma anywhere : forall g: rgn, n: Node. holds(g, n) /* fails: lemma */
end
