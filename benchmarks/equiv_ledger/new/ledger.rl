/* The ledger after a clean-up: two helpers are new, one is rewritten, and a loop takes two payments at a time. */

module Ledger =
  class Payment { amount: int; earlier: Payment }
  public latest: Payment
  ghost payments: rgn

  predicate linked() = latest in payments union {null} /\ payments`earlier subset payments union {null}

  meth fee(amount: int) : int
  = result := if amount <= 100 then 1 else 2 end

  meth least(a: int, b: int) : int
  = result := if a < b then a else b end

  meth record(amount: int, earlier: Payment?) : Payment
    effects { wr alloc }
  = result := new Payment; result.earlier := earlier; result.amount := amount

  meth pay(amount: int)
    effects { rw latest, payments; wr alloc }
  = latest := record(fee(amount) + amount, latest);
    payments := payments union {latest}

  meth balance() : int
    requires { linked() }
    effects { rd latest, payments, payments`any }
  = var at: Payment := latest, spent: int in
    while at <> null do
      invariant auto
      spent += at.amount;
      at := at.earlier;
      if at <> null then spent += at.amount; at := at.earlier end
    done;
    result := -spent

  meth cap(limit: int)
    requires { linked() }
    effects { rd latest, payments, payments`any; wr payments`amount }
  = var at: Payment := latest in
    while at <> null do
      invariant auto
      at.amount := least(at.amount, limit);
      at := at.earlier
    done
end
