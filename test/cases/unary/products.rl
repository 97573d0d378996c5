/* The theorems that come with non-linear terms hold for the right signs only. */
module M =
  meth ordered (a: int, b: int, m: int) requires { m > 0 /\ a * m < b * m } ensures { a < b } = skip
  meth any_sign (a: int, b: int, m: int) requires { a < b } ensures { a * m <= b * m } = skip /* fails: postcondition */
  meth remainder (q: int, r: int, m: int) requires { q >= 0 /\ 0 <= r < m } ensures { (q * m + r) mod m = r } = skip
  meth truncated (q: int, r: int, m: int) requires { 0 <= r < m }
    ensures { (q * m + r) mod m = r } /* fails: postcondition */
  = skip
end
