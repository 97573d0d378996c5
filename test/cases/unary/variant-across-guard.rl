/* An iteration starts before the test of the guard. */
module M =
  public fuel: int
  meth refill () : bool ensures { fuel = old(fuel) + 1 /\ (result <-> fuel > 0) } effects { rw fuel }
  = fuel := fuel + 1; result := fuel > 0
  meth burn () : bool ensures { fuel = old(fuel) - 1 /\ (result <-> fuel >= 0) } effects { rw fuel }
  = fuel := fuel - 1; result := fuel >= 0
  meth reset () : bool ensures { fuel = 0 } effects { wr fuel } = fuel := 0; result := true
  meth guard_lowers () : unit effects { rw fuel } = while burn() do variant { fuel } skip done
  meth body_outweighs () : unit effects { rw fuel } = while refill() do variant { fuel } fuel := fuel - 2 done
  meth guard_makes_up () : unit effects { rw fuel }
  = while refill() do variant { fuel } fuel := fuel - 1 done /* fails: variant "smaller" */
  meth negative_before_guard () : int effects { rw fuel }
  = fuel := 0;
    while reset() do
      invariant { fuel = result } variant { fuel } /* fails: variant "not negative" */
      result := result - 1; fuel := result
    done
end
