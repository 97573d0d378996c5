/* Private invariants and couplings depend on the boundary alone. */
interface I =
  class K { f: int; g: int; next: K; }
  ghost pool: rgn
  public outer: int
  boundary { pool, pool`f, pool`next }
end
module Inside : I = private invariant ok = forall k: K in pool. k.f >= 0 /\ (k.next in pool -> k.next = null \/ k.next.f > 0) end
module Field : I = private invariant bad = forall k: K in pool. k.g >= 0 end /* fails: framing */
module Global : I = private invariant bad = outer = 0 end /* fails: framing */
module Beyond : I = private invariant bad = forall k: K in pool. k.next <> null -> k.next.f = 0 end /* fails: framing */
module Everything : I = private invariant bad = forall k: K. k in pool end /* fails: framing */
bimodule Framed (Inside | Inside) = coupling ok = Agree pool /\ Agree pool`f end
bimodule Right (Inside | Inside) = coupling bad = [> outer = 0 |> end /* fails: framing */
bimodule Negative (Inside | Inside) = coupling bad = ~ Agree pool end /* fails: coupling-monotonicity */
