/* Values are tried for existentials. A value that does not exist is never made up. */
module M =
  class N { next: N }
  predicate divides(d: int, n: int) = exists k: int. n = k * d

  meth multiples(d: int, a: int, b: int) requires { divides(d, a) /\ divides(d, b) }
  = assert { divides(d, a + d) }; assert { divides(d, a - b) }
  meth scaled(d: int, a: int, c: int) requires { divides(d, a) } = assert { divides(d, c * a) }
  meth no_multiple(a: int) requires { divides(2, a) } = assert { divides(2, a + 1) } /* fails: assertion */

  meth quotient(a: int, b: int) requires { b > 0 }
  = assert { exists q: int, r: int. a = q * b + r /\ 0 <= r < b }; assert { exists q: int. a <= q * b /\ q * b < a + b + 1 }
  meth exact(a: int, d: int) requires { d <> 0 /\ (a mod d) = 0 } = assert { divides(d, a) }
  meth no_quotient(a: int, b: int) = assert { exists q: int, r: int. a = q * b + r /\ 0 <= r < b } /* fails: assertion */

  meth regions(r: rgn, t: rgn, p: N) requires { p notin t }
  = assert { exists s: rgn. r subset s /\ r`next subset s };
    assert { exists s: rgn. p in s /\ s # t }
  meth no_region(r: rgn, t: rgn) = assert { exists s: rgn. r subset s /\ s # t } /* fails: assertion */

  meth arrays(x: int array, n: int) requires { n >= 0 }
  = assert { exists b: int array. length(b) = n /\ forall i: int. 0 <= i < n -> b[i] = 2 * i };
    assert { exists b: int array. length(b) = length(x) + 1 /\ b[length(x)] > n /\ forall i: int. 0 <= i < length(x) -> b[i] = x[i] }
  meth no_length(n: int) = assert { exists b: int array. length(b) = n } /* fails: assertion */
  meth no_element(n: int) = assert { exists b: int array. length(b) = 2 /\ b[0] = n /\ b[0] = 1 } /* fails: assertion */
end
