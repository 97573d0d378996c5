/* The framing of the coupling assumes the private invariant, so that must hold on entry too. `X.run` gives 1 and 2. */
interface I =
  class K { f: int; }
  public n: int
  boundary { n }
  meth peek () : int effects { rd n }
end
module M : I =
  private invariant some = exists x: K. true
  meth peek () : int = result := n
end
bimodule B (M | M) =
  coupling same = Both (exists x: K. true) -> Agree n
  meth peek (|) : (int | int) ensures { Agree result } = |_ result := n _|
end
module C = import M meth run () : int effects { rd n; wr alloc } = var x: K in x := new K; result := peek() end
bimodule X (C | C) =
  import B
  meth run (|) : (int | int) requires { Both (alloc = {}) /\ <| n = 1 <] /\ [> n = 2 |> } ensures { Agree result } /* assumed: hidden-invariant "M.some" */
  = Var x: K in |_ x := new K _|; |_ result := peek() _|
end
