/* Long runs of allocations and writes have shorter forms, which must say no more and no less. */
module M =
  class N { v: int; next: N }
  class A { length: int; slots: int array }
  meth chain(p: N) : N?
    ensures { result.v = 29 /\ result.next.v = 28 /\ p.v = old(p.v) /\ result <> result.next }
    ensures { forall x: N. fresh(x) -> 0 <= x.v < 30 }
    ensures { forall x: N. fresh(x) -> 0 < x.v } /* fails: postcondition */
    ensures { result.next.v = 29 } /* fails: postcondition */
    effects { wr alloc }
  = var q: N in
    q := new N; q.next := result; q.v := 0; result := q; q := new N; q.next := result; q.v := 1; result := q;
    q := new N; q.next := result; q.v := 2; result := q; q := new N; q.next := result; q.v := 3; result := q;
    q := new N; q.next := result; q.v := 4; result := q; q := new N; q.next := result; q.v := 5; result := q;
    q := new N; q.next := result; q.v := 6; result := q; q := new N; q.next := result; q.v := 7; result := q;
    q := new N; q.next := result; q.v := 8; result := q; q := new N; q.next := result; q.v := 9; result := q;
    q := new N; q.next := result; q.v := 10; result := q; q := new N; q.next := result; q.v := 11; result := q;
    q := new N; q.next := result; q.v := 12; result := q; q := new N; q.next := result; q.v := 13; result := q;
    q := new N; q.next := result; q.v := 14; result := q; q := new N; q.next := result; q.v := 15; result := q;
    q := new N; q.next := result; q.v := 16; result := q; q := new N; q.next := result; q.v := 17; result := q;
    q := new N; q.next := result; q.v := 18; result := q; q := new N; q.next := result; q.v := 19; result := q;
    q := new N; q.next := result; q.v := 20; result := q; q := new N; q.next := result; q.v := 21; result := q;
    q := new N; q.next := result; q.v := 22; result := q; q := new N; q.next := result; q.v := 23; result := q;
    q := new N; q.next := result; q.v := 24; result := q; q := new N; q.next := result; q.v := 25; result := q;
    q := new N; q.next := result; q.v := 26; result := q; q := new N; q.next := result; q.v := 27; result := q;
    q := new N; q.next := result; q.v := 28; result := q; q := new N; q.next := result; q.v := 29; result := q

  /* Two parameters may be one object, unless the precondition says otherwise, and a branch's assumption stays there. */
  meth aliased(p: N, q: N, r: N, b: bool)
    requires { p <> r }
    ensures { r.v = old(r.v) \/ q = r }
    ensures { q.v = 0 } /* fails: postcondition */
    effects { wr p.v, q.v }
  = if b then assume { p <> q } end; /* assumed: assume */
    q.v := 0;
    p.v := 1; p.v := 2; p.v := 3; p.v := 4; p.v := 5; p.v := 6; p.v := 7;
    p.v := 8; p.v := 9; p.v := 10; p.v := 11; p.v := 12; p.v := 13; p.v := 14

  meth fill(a: A, b: A)
    requires { a <> b /\ a.length = 31 /\ b.length = 31 }
    ensures { forall k: int. 0 <= k < 30 -> a[k] = b[k] + k }
    ensures { a[30] = old(a[30]) }
    ensures { forall k: int. 0 <= k < 31 -> a[k] = b[k] + k } /* fails: postcondition */
    ensures { forall k: int. 1 <= k < 30 -> a[k] = b[k] + k /\ (k <> 17 \/ a[k] = b[k]) } /* fails: postcondition */
    effects { rd {a, b}`any; wr {a}`slots }
  = a[0] := b[0] + 0; a[1] := b[1] + 1; a[2] := b[2] + 2; a[3] := b[3] + 3; a[4] := b[4] + 4;
    a[5] := b[5] + 5; a[6] := b[6] + 6; a[7] := b[7] + 7; a[8] := b[8] + 8; a[9] := b[9] + 9;
    a[10] := b[10] + 10; a[11] := b[11] + 11; a[12] := b[12] + 12; a[13] := b[13] + 13; a[14] := b[14] + 14;
    a[15] := b[15] + 15; a[16] := b[16] + 16; a[17] := b[17] + 17; a[18] := b[18] + 18; a[19] := b[19] + 19;
    a[20] := b[20] + 20; a[21] := b[21] + 21; a[22] := b[22] + 22; a[23] := b[23] + 23; a[24] := b[24] + 24;
    a[25] := b[25] + 25; a[26] := b[26] + 26; a[27] := b[27] + 27; a[28] := b[28] + 28; a[29] := b[29] + 29

  /* A write out of range changes nothing. */
  lemma beyond : forall x: int array. length(x) = 3 -> set(set(set(set(set(set(set(set(set(set(set(set(set(set(x, 0, 7), 1, 7), 2, 7), 3, 7), 4, 7), 5, 7), 6, 7), 7, 7), 8, 7), 9, 7), 10, 7), 11, 7), 12, 7), 13, 7)[13] = x[13]
  lemma within : forall x: int array. length(x) = 3 -> set(set(set(set(set(set(set(set(set(set(set(set(set(set(x, 0, 7), 1, 7), 2, 7), 3, 7), 4, 7), 5, 7), 6, 7), 7, 7), 8, 7), 9, 7), 10, 7), 11, 7), 12, 7), 13, 7)[2] = x[2] /* fails: lemma */

  meth many() : N? effects { wr alloc }
  = var q: N in
    q := new N; q := new N; q := new N; q := new N; q := new N; q := new N; q := new N; q := new N;
    q := new N; q := new N; q := new N; q := new N; q := new N; q := new N; q := new N
end

bimodule B (M | M) =
  meth many() : N?
    ensures { Agree result }
  = Var q: N in
    |_ q := new N _|;
    |_ q := new N _|; Connect q with q; |_ q := new N _|; Connect q with q; |_ q := new N _|; Connect q with q;
    |_ q := new N _|; Connect q with q; |_ q := new N _|; Connect q with q; |_ q := new N _|; Connect q with q;
    |_ q := new N _|; Connect q with q; |_ q := new N _|; Connect q with q; |_ q := new N _|; Connect q with q;
    |_ q := new N _|; Connect q with q; |_ q := new N _|; Connect q with q; |_ q := new N _|; Connect q with q;
    |_ q := new N _|; Connect q with q; |_ q := new N _|; Connect q with q;
    Connect q with q /* fails: connect */
end
