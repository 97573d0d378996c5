/* Region operators, images and the ranges of quantifiers. */
module M =
  class K { f: int; next: K; r: rgn; }
  class J { g: int; }
  class Ks { length: int; slots: K array; }
  lemma no_null : null notin alloc
  lemma disjoint_up_to_null : {null} # {null}
  lemma of_reference : forall k: K. {k}`next = {k.next}
  lemma of_region : forall k: K. {k}`r = k.r
  lemma of_integer : forall k: K. {k}`f = {}
  lemma of_other_class : forall j: J. {j}`next = {} /\ {null}`next = {}
  lemma of_array : forall a: Ks, i: int. 0 <= i < a.length -> a[i] in {a}`slots
  lemma closed : alloc`any subset alloc union {null}
  lemma typed : forall k: K. Type({k}`next, K) /\ Type({null}, J) /\ J of {k} = {}
  lemma regions_are_well_formed : forall s: rgn. s subset alloc union {null}
  lemma nullable : exists k: K?. k = null
  meth empty_heap () : unit = { exists k: K. true }; /* fails: assertion */
  meth nullable_has_null () : unit = { forall k: K?. k in alloc }; /* fails: assertion */
  meth image_has_null (k: K) : unit = { {k}`next subset alloc }; /* fails: assertion */
  meth out_of_range (a: Ks) : unit = { a[a.length] in {a}`slots }; /* fails: assertion */
  meth wrong_type (k: K) : unit = { Type({k}, J) }; /* fails: assertion */
  meth region_may_hold_null () : unit = { forall s: rgn. null notin s }; /* fails: assertion */
end
