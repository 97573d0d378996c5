module M =
  class K { next: K; }
  class L { size: int; }
  class Row { rowLength: int; rowSlots: K array; }
  meth m(k: K, l: L, row: Row, values: int array) =
    alloc := {}; /* error: type "only `new` changes it" */
    havoc alloc; /* error: type "only `new` changes it" */
    row.rowLength := 1; /* error: type "cannot be assigned" */
    row.rowSlots := make(1, null); /* error: type "cannot be assigned" */
    k := new K[3]; /* error: type "takes no size" */
    k := new L; /* error: type "expected type `L`" */
    k.next := new L; /* error: type "expected type `K`" */
    k := l; /* error: type "expected type `K`, but this has type `L`" */
    row[0] := l; /* error: type "expected type `K`" */
    l.next := k; /* error: type "is a field of the class `K`" */
    k[0] := k; /* error: type "array class" */
    make(1, 0)[0] := 1; /* error: type "a variable that can be assigned" */
    (var inner: int in skip); inner := 1 /* error: type "unknown variable `inner`" */
end
