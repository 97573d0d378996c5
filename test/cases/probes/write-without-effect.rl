/* Callers would believe that the box is untouched. */
interface I =
  class Box { item: int; }
  meth run (b: Box) : unit
    effects { rd b }
end
module M : I =
  class Box { item: int; }
  meth run (b: Box) : unit = b.item := 1; /* fails: write-effect */
end
