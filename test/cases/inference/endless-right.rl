/* flags: --all-exists */
/* A right run that never ends matches nothing. */
module A = meth m(n: int) : int = skip end
module B = meth m(n: int) : int = while n > 0 do n += 1 done end
bimodule Refines (A | B) =
  meth m(n: int) : int requires { Agree n } ensures { Agree result } = auto /* fails: inference */
end
