/* A ledger of payments. `whyrel equiv old new` shows that the version beside this one behaves alike. */

module Ledger =
  class Payment { amount: int; earlier: Payment }
  public latest: Payment
  ghost payments: rgn

  predicate linked() = latest in payments union {null} /\ payments`earlier subset payments union {null}

  meth fee(amount: int) : int
  = if amount > 100 then result := 2 else result := 1 end

  meth pay(amount: int)
    effects { rw latest, payments; wr alloc }
  = var payment: Payment := new Payment in
    payment.amount := amount + fee(amount);
    payment.earlier := latest;
    latest := payment;
    payments := payments union {payment}

  meth balance() : int
    requires { linked() }
    effects { rd latest, payments, payments`any }
  = var at: Payment := latest in
    while at <> null do
      invariant auto
      result -= at.amount;
      at := at.earlier
    done

  meth cap(limit: int)
    requires { linked() }
    effects { rd latest, payments, payments`any; wr payments`amount }
  = var at: Payment := latest in
    while at <> null do
      invariant auto
      if at.amount > limit then at.amount := limit end;
      at := at.earlier
    done
end
