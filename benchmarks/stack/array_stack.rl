/* The elements lie in an array, from the bottom up. */
module ArrayStack : STACK =
  extern below (int array, int) : sequence

  class Buffer { length: int; slots: int array }
  class Stack { size: int; capacity: int; ghost abs: sequence; ghost rep: rgn; buffer: Buffer }

  private invariant filled = forall s: Stack in pool.
    s.buffer <> null /\ s.buffer in s.rep /\ s.buffer.length = s.capacity /\ s.abs = below(s.buffer.slots, s.size)

  meth Stack(self: Stack, capacity: int)
  = var b: Buffer in
    b := new Buffer[capacity];
    self.buffer := b; self.rep := {b};
    self.size := 0; self.capacity := capacity; self.abs := nil;
    pool := pool union {self}

  meth isEmpty(self: Stack) : bool = result := self.size = 0

  meth push(self: Stack, k: int)
  = self.buffer[self.size] := k;
    self.size := self.size + 1; self.abs := cons(k, self.abs)

  meth pop(self: Stack) : Cell
  = result := new Cell;
    result.val := self.buffer[self.size - 1];
    self.size := self.size - 1; self.abs := tail(self.abs)

  meth peek(self: Stack) : int
  = if self.size > 0 then result := self.buffer[self.size - 1] end
end
