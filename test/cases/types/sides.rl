module M =
  class K { size: int; }
  public g: int
  predicate p() = true
  meth more() : bool = skip
end

bimodule B (M | M) =
  predicate r(x: int | y: int) = x =:= y
  lemma a : g = 0 /* error: type "must say which" */
  lemma b : alloc = {} /* error: type "must say which" */
  lemma c : p() /* error: type "must say which" */
  lemma d : forall k: K | . [< k <].size = 0 /* error: type "must say which" */
  lemma e : [< alloc <]`any = {} /* error: type "must say which" */
  lemma f : Type([< alloc <], K) /* error: type "must say which" */
  lemma h : [g] = [0] /* error: type "must say which" */
  lemma i : Both (Agree g) /* error: type "one side only" */
  lemma j : <| r(1 | 1) <] /* error: type "one side only" */
  lemma k : r(1, 1) /* error: type "then `|`" */
  lemma l : forall x: int. Both (x = x) /* error: type "on which side" */
  lemma m : forall x: int | . [> x = 0 |> /* error: type "declared only on the left" */
  lemma n : <| g <] /* error: type "expected type `bool`" */

  meth only_here() = skip
  meth run(x: int) =
    x := 1; /* error: type "says where a command runs" */
    (only_here() | skip); /* error: type "only a bimethod" */
    (var y: int in skip | skip); (y := 1 | skip); /* error: type "unknown variable `y`" */
    While more() | more() . <| true <] | false do skip done; /* error: type "cannot call a method" */
    HavocR x { Agree x } /* error: type "--all-exists" */
end
