/* No route turns a reference of one class into one of another. */
module M =
  class K { next: K; }
  class L { size: int; }
  predicate of_k(k: K) = true
  lemma a : forall k: K, l: L. k <> l /* error: type "cannot compare" */
  lemma b : forall l: L. let x = l in of_k(x) /* error: type "expected type `K`" */
  lemma c : let x = null in x.next = null /* error: type "the object here has type `null`" */
  lemma d : of_k(get(make(1, null), 5)) /* error: type "an array of some class" */
  lemma e : let a = make(1, null) in true /* error: type "an array of some class" */
  lemma f : forall k: K. k`next = {} /* error: type "the region that holds just" */
  lemma g : forall k: K. {k} union k = {} /* error: type "expected type `rgn`" */
  lemma h : {1} = {} /* error: type "expected a reference" */
  lemma i : forall x: int in alloc. true /* error: type "a region holds references" */
  lemma j : Type(alloc, int) /* error: type "unknown class `int`" */
  meth m(k: K, l: L) =
    var ks: K array in
    ks := set(make(2, null), 0, l); /* error: type "`L array`" */
    ks := set(set(make(2, null), 0, k), 1, l); /* error: type "expected type `K`" */
    ks := set(ks, 0, l) /* error: type "expected type `K`" */
end

bimodule B (M | M) =
  meth n(k: K | l: L)
    requires { k =:= l } /* error: type "cannot compare" */
  = Connect k with l /* error: type "one class" */
end
