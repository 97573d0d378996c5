module Elsewhere =
  meth distant() = skip
end
module One = meth shared() = skip end
module Two = meth shared() = skip end

module M =
  import One
  import Two
  class Account { balance: int; }
  public total: int
  predicate solvent(a: Account) = a.balance >= 0
  meth deposit(account: Acount) = skip /* error: type "did you mean `Account`" */
  meth m(account: Account) =
    totl := 1; /* error: type "did you mean `total`" */
    acount.balance := 1; /* error: type "did you mean `account`" */
    account.balanec := 1; /* error: type "did you mean `balance`" */
    depsit(account); /* error: type "did you mean `deposit`" */
    assert { Solvent(account) }; /* error: type "did you mean `solvent`" */
    distant(); /* error: type "`Elsewhere`, which is not imported" */
    shared() /* error: type "ambiguous" */
end
