// Spellings that other languages have.
module M =
  class Node { item: int; next: Node }

  meth sign(x: int) : int
    ensures { result == (if x < 0 then -1 elif x > 0 then 1 else 0 end) }
  = if x < 0 then result := -1
    elif x != 0 then result := 1   // one `end` closes the chain
    else result := 0 end

  meth grow(p: Node)
    ensures { fresh(p.next) /\ p.next.item == old(p.item) + 2 }
    effects { rd p.item; rw p.next; wr alloc }
  = var step: int := 3, back: int := 1 in
    p.next := new Node;
    p.next.item := p.item;
    p.next.item += step;
    p.next.item -= back

  meth first(b: int array) : int
    requires { length(b) > 0 }
    ensures { result == get(b, 0) }
  = result := b[0]
end
