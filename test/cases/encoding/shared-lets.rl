/* As a tree the postcondition has 2^30 leaves. */
module M =
  meth m (x: int) : int
    requires { x > 0 }
    ensures {
      let a0 = (x > 0) in
      let a1 = (x > 1 -> a0) /\ (x <= 1 -> a0) in
      let a2 = (x > 2 -> a1) /\ (x <= 2 -> a1) in
      let a3 = (x > 3 -> a2) /\ (x <= 3 -> a2) in
      let a4 = (x > 4 -> a3) /\ (x <= 4 -> a3) in
      let a5 = (x > 5 -> a4) /\ (x <= 5 -> a4) in
      let a6 = (x > 6 -> a5) /\ (x <= 6 -> a5) in
      let a7 = (x > 7 -> a6) /\ (x <= 7 -> a6) in
      let a8 = (x > 8 -> a7) /\ (x <= 8 -> a7) in
      let a9 = (x > 9 -> a8) /\ (x <= 9 -> a8) in
      let a10 = (x > 10 -> a9) /\ (x <= 10 -> a9) in
      let a11 = (x > 11 -> a10) /\ (x <= 11 -> a10) in
      let a12 = (x > 12 -> a11) /\ (x <= 12 -> a11) in
      let a13 = (x > 13 -> a12) /\ (x <= 13 -> a12) in
      let a14 = (x > 14 -> a13) /\ (x <= 14 -> a13) in
      let a15 = (x > 15 -> a14) /\ (x <= 15 -> a14) in
      let a16 = (x > 16 -> a15) /\ (x <= 16 -> a15) in
      let a17 = (x > 17 -> a16) /\ (x <= 17 -> a16) in
      let a18 = (x > 18 -> a17) /\ (x <= 18 -> a17) in
      let a19 = (x > 19 -> a18) /\ (x <= 19 -> a18) in
      let a20 = (x > 20 -> a19) /\ (x <= 20 -> a19) in
      let a21 = (x > 21 -> a20) /\ (x <= 21 -> a20) in
      let a22 = (x > 22 -> a21) /\ (x <= 22 -> a21) in
      let a23 = (x > 23 -> a22) /\ (x <= 23 -> a22) in
      let a24 = (x > 24 -> a23) /\ (x <= 24 -> a23) in
      let a25 = (x > 25 -> a24) /\ (x <= 25 -> a24) in
      let a26 = (x > 26 -> a25) /\ (x <= 26 -> a25) in
      let a27 = (x > 27 -> a26) /\ (x <= 27 -> a26) in
      let a28 = (x > 28 -> a27) /\ (x <= 28 -> a27) in
      let a29 = (x > 29 -> a28) /\ (x <= 29 -> a28) in
      let a30 = (x > 30 -> a29) /\ (x <= 30 -> a29) in
      a30 }
  = skip
end
