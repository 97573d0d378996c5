/* Schoolbook facts on a variable divisor. */
module M =
  meth shift(x: int, n: int) requires { x >= 0 /\ n > 0 }
  = assert { ((x + n) mod n) = (x mod n) }; assert { (x + n) / n = x / n + 1 }
  meth tile(i: int, j: int, n: int) requires { i >= 0 /\ j >= 0 /\ n > 0 } = assert { ((i * n + j) mod n) = (j mod n) }
  meth sum(x: int, y: int, n: int) requires { x >= 0 /\ y >= 0 /\ n > 0 } = assert { (((x mod n) + y) mod n) = ((x + y) mod n) }
  meth ring(s: int, i: int, j: int, n: int) requires { s >= 0 /\ 0 <= i < j < n } = assert { ((s + i) mod n) <> ((s + j) mod n) }

  meth negative(x: int, n: int) requires { n > 0 } = assert { ((x + n) mod n) = (x mod n) } /* fails: assertion */
  meth other(x: int, m: int, n: int) requires { x >= 0 /\ m > 0 /\ n > 0 } = assert { ((x + m) mod n) = (x mod n) } /* fails: assertion */
end
