/* A lemma's premise is instantiated at the terms of its conclusion, even where that follows a pointer. */
module M =
  extern predicate related (int, int)
  predicate leaders(a: int array, n: int) =
    (forall i: int. 0 <= i < n -> 0 <= a[i] < n /\ a[a[i]] = a[i]) /\
    (forall i: int, j: int. 0 <= i < n /\ 0 <= j < n -> (related(i, j) <-> a[i] = a[j]))

  lemma own_leader : forall a: int array, n: int, i: int. leaders(a, n) /\ 0 <= i < n -> related(i, a[i])
end
module N =
  extern predicate linked (int, int)
  lemma other : forall a: int array, i: int. (forall k: int. k > 0 -> linked(k, a[k])) -> linked(i, a[i]) /* fails: lemma */
end
