/* A term with 2^40 leaves is no pattern, and nothing walks it as a tree. */
module M =
  extern f (int, int) : int
  meth run (x: int) requires { x > 1 } ensures { x > 0 }
    requires { forall a0: int.
      let a1 = f(a0, a0) in
      let a2 = f(a1, a1) in
      let a3 = f(a2, a2) in
      let a4 = f(a3, a3) in
      let a5 = f(a4, a4) in
      let a6 = f(a5, a5) in
      let a7 = f(a6, a6) in
      let a8 = f(a7, a7) in
      let a9 = f(a8, a8) in
      let a10 = f(a9, a9) in
      let a11 = f(a10, a10) in
      let a12 = f(a11, a11) in
      let a13 = f(a12, a12) in
      let a14 = f(a13, a13) in
      let a15 = f(a14, a14) in
      let a16 = f(a15, a15) in
      let a17 = f(a16, a16) in
      let a18 = f(a17, a17) in
      let a19 = f(a18, a18) in
      let a20 = f(a19, a19) in
      let a21 = f(a20, a20) in
      let a22 = f(a21, a21) in
      let a23 = f(a22, a22) in
      let a24 = f(a23, a23) in
      let a25 = f(a24, a24) in
      let a26 = f(a25, a25) in
      let a27 = f(a26, a26) in
      let a28 = f(a27, a27) in
      let a29 = f(a28, a28) in
      let a30 = f(a29, a29) in
      let a31 = f(a30, a30) in
      let a32 = f(a31, a31) in
      let a33 = f(a32, a32) in
      let a34 = f(a33, a33) in
      let a35 = f(a34, a34) in
      let a36 = f(a35, a35) in
      let a37 = f(a36, a36) in
      let a38 = f(a37, a37) in
      let a39 = f(a38, a38) in
      let a40 = f(a39, a39) in
      a40 > 0 }
  = skip
end
