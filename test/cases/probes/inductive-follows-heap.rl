/* What held of the old heap need not hold after a write. */
interface I =
  class Item { rest: Item; }
  inductive ends (p: Item) =
    | at_null : ends(null)
    | by_step : forall p: Item. let q = p.rest in ends(q) -> ends(p)
  meth run (p: Item) : unit
    requires { ends(p) }
    ensures { ends(p) } /* fails: postcondition */
    effects { rd p; rw {p}`rest }
end
module M : I =
  class Item { rest: Item; }
  meth run (p: Item) : unit = p.rest := p;
end
