/* The coupling mentions neither arrays nor nodes, which have no partners: the private invariants already tie them to
   `abs`. Each spec is what linking asks for, less what lies within the boundary and so need not agree. */
bimodule SameStacks (ArrayStack | ListStack) =
  coupling same_contents =
    Agree pool /\
    forall s: Stack in pool | s: Stack in pool. Agree s -> Agree s.abs /\ Agree s.size

  meth Stack(self: Stack, capacity: int | self: Stack, capacity: int)
    requires { Agree self /\ Agree capacity /\ Both (self notin pool /\ capacity >= 0) }
    ensures { Both (alloc diff old(alloc)) subset self.rep }
  = ( var b: Buffer in
      b := new Buffer[capacity];
      self.buffer := b; self.rep := {b}
    | self.top := null; self.rep := {null} );
    |_ self.size := 0; self.capacity := capacity; self.abs := nil _|;
    |_ pool := pool union {self} _|

  meth isEmpty(self: Stack | self: Stack) : (bool | bool)
    requires { Agree self /\ Both self in pool }
    ensures { Agree result }
  = (result := self.size = 0 | result := self.top = null)

  meth push(self: Stack, k: int | self: Stack, k: int)
    requires { Agree self /\ Agree k /\ Both (self in pool /\ self.size < self.capacity) }
    ensures { Both (alloc diff old(alloc)) subset self.rep }
  = ( self.buffer[self.size] := k
    | var n: Node in
      n := new Node;
      n.item := k; n.next := self.top;
      self.top := n; self.rep := self.rep union {n} );
    |_ self.size := self.size + 1; self.abs := cons(k, self.abs) _|

  /* The new cells leave the boundary, so they must be paired and agree. */
  meth pop(self: Stack | self: Stack) : (Cell | Cell)
    requires { Agree self /\ Both (self in pool /\ self.size > 0) }
    ensures { Agree result /\ Agree result.val /\ Both alloc = old(alloc) union {result} }
  = |_ result := new Cell _|;
    Connect result with result;
    ( result.val := self.buffer[self.size - 1]
    | result.val := self.top.item;
      self.top := self.top.next );
    |_ self.size := self.size - 1; self.abs := tail(self.abs) _|

  meth peek(self: Stack | self: Stack) : (int | int)
    requires { Agree self /\ Both self in pool }
    ensures { Agree result }
  = ( if self.size > 0 then result := self.buffer[self.size - 1] end
    | if self.top <> null then result := self.top.item end )
end
