/* An image under `any` may stand in any guard, and to the right of `&&` and `||`. */
module M =
  class K { next: K; }
  meth skipped (x: K, c: bool) : bool ensures { result <-> c \/ x.next = x } effects { rd {x}`any }
  = result := c || (x in {x}`any)
end
bimodule B (M | M) =
  meth never (x: K | x: K) : (int | int)
  = Var r: rgn in While x in r`any | x in r`any do invariant { Both (r = {}) } |_ skip _| done
  meth left_runs_on (x: K | x: K) : (int | int) requires { Both (x.next = x) }
  = Var r: rgn in
    While (x in r`any) || result = 0 | (x in r`any) || result = 0 . <| false <] | [> result < 0 |> do /* fails: alignment */
      invariant { Agree result /\ [> r = {} /\ result >= 0 |> /\ <| result = 0 -> r = {} <] }
      |_ result := result + 1 _|; ( r := {x} | skip )
    done
end
