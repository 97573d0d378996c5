interface I =
  class K { a: int; a: int; } /* error: type "the field `a` is declared twice" */
  class K { } /* error: type "the class `K` is declared twice" */
  class L { a: int; } /* error: type "a field name belongs to one class" */
  class N { b: int; any: int; } /* error: type "every field" */
  public g: int
  public g: int /* error: type "the global `g` is declared twice" */
  public h: int? /* error: type "is not a class" */
  public i: Int /* error: type "did you mean `int`" */
  boundary { g }
  boundary { g } /* error: type "only one boundary" */
  private invariant hidden = true /* error: type "belongs in a module" */
  coupling coupled = true /* error: type "belongs in a bimodule" */
  predicate with_parameter(x: int) [%public] = true /* error: type "has no parameters" */
  meth strict(k: K)
  meth counts(n: int) : int
  meth missing()
  meth with_body() = skip /* error: type "belongs in a module" */
end

module M : I = /* error: type "does not define `missing`" */
  class N { b: bool; } /* error: type "another type" */
  public g: bool /* error: type "another type" */
  boundary { g } /* error: type "belongs in an interface" */
  public invariant shown = true /* error: type "belongs in an interface" */
  meth strict(k: K?) = skip /* error: type "differs from that in the interface" */
  meth counts(n: int) : bool = skip /* error: type "differs from that in the interface" */
  meth with_body() = skip
  meth with_body() = skip /* error: type "declared twice" */
  meth twice(x: int, x: int) = skip /* error: type "the parameter `x` is declared twice" */
  meth named(result: int) = skip /* error: type "names the result" */
  meth halves(x: int | x: int) = skip /* error: type "belongs in a bimodule" */
  meth variants() variant { 1 } variant { 2 } = skip /* error: type "only one variant" */
  predicate p() = true
  predicate p() = false /* error: type "declared twice" */
  predicate q(x: int | y: int) = true /* error: type "belongs in a bimodule" */
  lemma l : true
  axiom l : true /* error: type "declared twice" */
  lemma b : forall x: int, x: int. true /* error: type "declared twice" */
end
