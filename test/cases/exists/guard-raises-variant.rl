/* flags: --all-exists */
/* The right `run` never returns: the call in the guard puts back what the body takes from the variant. */
module L = meth run () : int = skip end
module R =
  public fuel: int
  meth refill () : bool ensures { result /\ fuel = old(fuel) + 1 } effects { rw fuel } = fuel := fuel + 1; result := true
  meth run () : int requires { fuel = 0 } effects { rw fuel }
  = while refill() do invariant { fuel = 0 } variant { fuel } fuel := fuel - 1 done /* fails: variant */
end
bimodule B (L | R) =
  meth run (|) : (int | int) requires { [> fuel = 0 |> } ensures { [< result <] = [> result + 1 >] }
  = WhileR refill() do invariant { [> fuel = 0 |> } variant { [> fuel >] } ( skip | fuel := fuel - 1 ) done /* fails: variant */
end
