/* Representation independence: a client computes the same result with an array stack as with a linked-list stack.

   stack.rl        the interface, with a functional spec over the abstract list `abs`
   array_stack.rl  one implementation, and list_stack.rl the other; a private invariant ties each to `abs`
   coupling.rl     paired stacks stand for the same list; each method's two bodies are aligned as wholes
   main.rl         the client, which needs no biprogram: linking aligns it with itself, call by call */

interface STACK =
  import theory Sequences
  extern type sequence with default = nil
  extern cons (int, sequence) : sequence
  extern head (sequence) : int
  extern tail (sequence) : sequence

  /* A boxed integer. It belongs to the client. */
  class Cell { val: int }

  /* `rep` holds the objects that make up the stack, whatever their classes. */
  class Stack { size: int; capacity: int; ghost abs: sequence; ghost rep: rgn }

  /* All initialised stacks. Clients touch neither them nor their parts. */
  ghost pool: rgn
  boundary { pool, pool`any, pool`rep`any }

  public invariant separate =
    Type(pool, Stack) /\ null notin pool /\
    (forall s: Stack in pool. 0 <= s.size <= s.capacity) /\
    (forall s: Stack in pool. Stack of s.rep = {} /\ Cell of s.rep = {}) /\
    (forall s: Stack in pool, t: Stack in pool. s <> t -> s.rep # t.rep)

  meth Stack(self: Stack, capacity: int)
    requires { self notin pool /\ capacity >= 0 }
    ensures { pool = old(pool) union {self} }
    ensures { self.abs = nil /\ self.size = 0 /\ self.capacity = capacity }
    ensures { self.rep # old(alloc) }
    effects { rw pool, {self}`any; wr alloc }

  meth isEmpty(self: Stack) : bool
    requires { self in pool }
    ensures { (result <-> self.size = 0) /\ (result <-> self.abs = nil) }
    effects { rd {self}`any }

  meth push(self: Stack, k: int)
    requires { self in pool /\ self.size < self.capacity }
    ensures { self.abs = cons(k, old(self.abs)) /\ self.size = old(self.size) + 1 }
    ensures { self.capacity = old(self.capacity) }
    ensures { old(self.rep) subset self.rep /\ (self.rep diff old(self.rep)) # old(alloc) }
    effects { rw {self}`any, self.rep`any; wr alloc }

  meth pop(self: Stack) : Cell
    requires { self in pool /\ self.size > 0 }
    ensures { result notin old(alloc) /\ result.val = head(old(self.abs)) }
    ensures { self.abs = tail(old(self.abs)) /\ self.size = old(self.size) - 1 }
    ensures { self.capacity = old(self.capacity) /\ self.rep = old(self.rep) }
    effects { rw {self}`any; rd self.rep`any; wr alloc }

  /* The spec leaves the result open for an empty stack. Only the bimethod shows that the modules agree there too. */
  meth peek(self: Stack) : int
    requires { self in pool }
    ensures { self.size > 0 -> result = head(self.abs) }
    effects { rd {self}`any, self.rep`any }
end
