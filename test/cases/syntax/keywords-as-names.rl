module module =
  class class { ghost: int; ghost public: int; type: bool }
  public invariant: int
  ghost ghost: int
  predicate predicate(of: int, mod: int) = of mod mod = 0
  lemma lemma : predicate(4, 2)

  meth havoc(union: int, diff: int) : int
    ensures { result = union - diff }
  = result := union - diff

  meth meth(rd: int, array: class) : int
    requires { array.ghost = 1 }
    ensures { result = rd + 2 }
    effects { rd rd, {array}`ghost; wr invariant }
  = var var: int in var ghost skip: int in var ghost: int in var old: int in
    skip := havoc(3, 2); ghost := array.ghost; skip;
    while var < 1 do
      invariant { 0 <= var <= 1 /\ old = var }
      invariant := 0; var := var + 1; old := var
    done;
    result := rd + skip + ghost * old;

  meth length(assert: int) : int ensures { result = assert } = result := assert
  meth hides_a_built_in() = var get: int in get := length(2); assert { get = 2 }
end
