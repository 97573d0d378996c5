/* Remainders of sums and products. */
module M =
  meth four(a: int, b: int, c: int, d: int, n: int) requires { a >= 0 /\ b >= 0 /\ c >= 0 /\ d >= 0 /\ n > 0 }
  = assert { ((a + b + c + d) mod n) = (((a mod n) + (b mod n) + (c mod n) + (d mod n)) mod n) }
  meth product(x: int, y: int, n: int) : int requires { x >= 0 /\ y >= 0 /\ n > 0 } ensures { result = ((x * y) mod n) }
  = var a: int := x mod n, b: int := y mod n in result := (a * b) mod n
  meth horner(h: int, b: int, c: int, n: int) requires { h >= 0 /\ b >= 0 /\ c >= 0 /\ n > 0 }
  = assert { (((h mod n) * b + c) mod n) = ((b * h + c) mod n) }
  meth multiple(x: int, y: int, n: int) requires { n <> 0 } = assert { ((x * n * y) mod n) = 0 }
  lemma by_seven : forall x: int, y: int. x >= 0 /\ y >= 0 -> (((x mod 7) * (y mod 7)) mod 7) = ((x * y) mod 7)
  lemma scaled : forall a: int, b: int, c: int, n: int.
    a >= 0 /\ b >= 0 /\ c >= 0 /\ n > 0 /\ (a mod n) = (b mod n) -> ((a * c) mod n) = ((b * c) mod n)
end
module Wrong =
  meth signs(x: int, y: int, n: int) requires { n > 0 }
  = assert { (((x mod n) + y) mod n) = ((x + y) mod n) } /* fails: assertion */
  meth divisors(x: int, y: int, m: int, n: int) requires { x >= 0 /\ y >= 0 /\ m > 0 /\ n > 0 }
  = assert { (((x mod m) * y) mod n) = ((x * y) mod n) } /* fails: assertion */
  meth by_zero(x: int, n: int) requires { x >= 0 /\ n >= 0 } = assert { ((x * n) mod n) = 0 } /* fails: assertion */
end
