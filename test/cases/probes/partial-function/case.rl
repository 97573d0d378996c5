interface I =
  import theory Fifo
  extern type queue with default = none
  extern front (queue) : int
  meth run (q: queue) : int
    effects { rd q }
end
module M : I =
  meth run (q: queue) : int =
    result := front(q); /* fails: precondition */
end
