interface I =
  public pool: rgn
  boundary { old(pool)`any } /* error: type "in a boundary" */
end

module M =
  class K { size: int; }
  predicate p() = true
  meth get_one() : int = result := 1
  meth code(b: bool) =
    b := p(); /* error: type "only in a formula" */
    b := forall x: int. x = x; /* error: type "only in a formula" */
    b := old(b); /* error: type "only in a formula" */
    b := let c = b in c; /* error: type "only in a formula" */
    b := b -> b; /* error: type "only in a formula" */
    b := Type(alloc, K); /* error: type "only in a formula" */
    b := 0 < get_one() < 2; /* error: type "would run twice" */
    assert { get_one() = 1 }; /* error: type "only in code" */
    while 1 do skip done; /* error: type "expected type `bool`" */
    while b do variant { b } skip done; /* error: type "expected type `int`" */
    (skip | skip) /* error: type "this is a biprogram" */
  meth specs(k: K) : K
    requires { result = k } /* error: type "in a precondition" */
    requires { old(k) = k } /* error: type "in a precondition" */
    variant { result.size } /* error: type "variant" */
    effects { wr {old(k)}`size } /* error: type "in an effect" */
    effects { wr k.size + 1 } /* error: type "expected a location" */
    effects { rd k | rd k } /* error: type "two halves" */
  predicate q(n: int) = init(n) = n /* error: type "in a predicate" */
  lemma l : old(alloc) = alloc /* error: type "in a lemma" */
  lemma r : Both true /* error: type "not a bimodule" */
  lemma t : forall x: int, k: K [k.size]. k.size = x /* error: type "does not mention the bound variable `x`" */
  lemma u : forall x: int [x + 1]. x = x /* error: type "a trigger is" */
end
