/* On entry `result` has its default value. Only as the object of a field is it the value returned. */
module M =
  class Box { item: int }
  meth starts_at_zero () : int ensures { old(result) = 0 } = result := 5
  meth not_final () : int ensures { old(result) = 5 } = result := 5 /* fails: postcondition */
  meth same (b: Box) : Box ensures { old(result.item) = b.item } = result := b
end
