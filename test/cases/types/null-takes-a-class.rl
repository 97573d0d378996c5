module M =
  class K { next: K; }
  predicate absent(k: K) = k = null
  lemma through_let : let x = null in absent(x)
  lemma named : let a: K array = make(1, null) in absent(get(a, 0))
  meth m(k: K) : K array
    ensures { get(result, 0) = k /\ get(result, 1) = null /\ result <> make(2, null) }
  = result := set(make(2, null), 0, k)
end
