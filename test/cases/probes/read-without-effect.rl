interface I =
  class Box { item: int; }
  meth run (a: Box, b: Box) : int
    effects { rd a, b, {a}`item }
end
module M : I =
  class Box { item: int; }
  meth run (a: Box, b: Box) : int =
    result := b.item; /* fails: read-effect */
end
