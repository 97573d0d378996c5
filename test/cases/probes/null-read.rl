interface I =
  class Box { item: int; }
  meth run (b: Box?) : int
    effects { rd b, {b}`item }
end
module M : I =
  class Box { item: int; }
  meth run (b: Box?) : int =
    result := b.item; /* fails: null-dereference */
end
