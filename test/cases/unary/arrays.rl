/* Array objects and array values. */
module M =
  class Ints { length: int; slots: int array; }
  meth fresh (n: int) : Ints requires { n >= 0 }
    ensures { result.length = n /\ forall i: int. 0 <= i < n -> result[i] = 0 }
    effects { rw alloc }
  = result := new Ints[n];
  meth negative (n: int) : Ints effects { rw alloc } = result := new Ints[n]; /* fails: array-size */
  meth below (a: Ints, i: int) : int requires { i < a.length } effects { rd {a}`any }
  = result := a[i]; /* fails: index-in-range */
  meth above (a: Ints) : unit effects { rw {a}`any } = a[a.length] := 1; /* fails: index-in-range */
  meth update (a: Ints) : unit requires { a.length = 2 }
    ensures { a[0] = 7 /\ a[1] = old(a[1]) /\ length(a.slots) = 2 }
    effects { rw {a}`slots }
  = a[0] := 7;
  meth aliased (a: Ints, b: Ints) : unit requires { a.length > 0 /\ b.length > 0 }
    ensures { b[0] = old(b[0]) } /* fails: postcondition */
    effects { rw {a}`slots }
  = a[0] := 7;
  meth value (v: int array) : int = result := get(v, 0); /* fails: index-in-range */
  lemma never_negative : forall a: Ints. a.length >= 0
  lemma extensional : forall v: int array. length(v) > 0 -> set(v, 0, get(v, 0)) = v
end
