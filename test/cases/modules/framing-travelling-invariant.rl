/* A coupling's framing assumes a side's private invariant only if each of its bimethods requires and ensures that. */
interface I = public n: int public g: int boundary { n } meth peek () : int effects { rd g } end
interface J = public n: int boundary { n } end
module L : I = private invariant one = n = 1 meth peek () : int = result := g end
module R : J = private invariant one = n = 1 meth peek () : int effects { rd g } = result := g end
bimodule Travels (L | R) =
  coupling guarded = <| n = 1 <] \/ Agree g
  meth peek (|) : (int | int) = |_ result := g _|
end
bimodule StaysBehind (L | R) =
  coupling guarded = [> n = 1 |> \/ Agree g /* fails: framing */
  meth peek (|) : (int | int) = |_ result := g _|
end
