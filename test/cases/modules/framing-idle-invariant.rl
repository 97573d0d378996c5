/* Nobody establishes the private invariant of a module with no interface, so a coupling's framing cannot assume it. */
interface I =
  public g: int
  public h: int
  meth peek () : int effects { rd g }
end
module L : I = meth peek () : int = result := g end
module R =
  private invariant idle = h = 1
  meth peek () : int effects { rd g } = result := g
end
bimodule B (L | R) =
  coupling same = Agree g /\ [> h = 0 |> /* fails: framing */
  meth peek (|) : (int | int) ensures { Agree result } = |_ result := g _|
end
module CL = import I meth run () : int effects { rw g } = g := 1; result := peek() end
module CR = import R meth run () : int effects { rw g } = g := 2; result := peek() end
bimodule X (CL | CR) =
  import B
  meth run (|) : (int | int) requires { Agree g /\ [> h = 0 |> } ensures { Agree result }
  = ( g := 1 | g := 2 ); |_ result := peek() _|
end
