interface I =
  class Box { item: int; }
  meth run (a: Box, b: Box) : unit
    ensures { a.item = 1 } /* fails: postcondition */
    effects { rd a, b; rw {a}`item, {b}`item }
end
module M : I =
  class Box { item: int; }
  meth run (a: Box, b: Box) : unit = a.item := 1; b.item := 2;
end
