/* A precondition that no state meets, alone or with invariants and non-null parameters. */
interface I = class K { f: int; } public n: int boundary { n } meth clash () : unit end
module M : I =
  private invariant natural = n >= 0
  meth clash () : unit requires { n < 0 } = skip; /* warning: vacuous */
  meth plain (x: int) : unit requires { x > 0 /\ x < 1 } = skip; /* warning: vacuous */
  meth non_null (k: K) : unit requires { k = null } = skip; /* warning: vacuous */
  meth narrow (x: int) : int requires { x > 0 /\ x < 2 } ensures { result = 1 } = result := x;
end
bimodule B (M | M) =
  meth run (x: K | x: K?) : (unit | unit) requires { Agree x /\ [> x = null |> } = |_ skip _|; /* warning: vacuous */
end
