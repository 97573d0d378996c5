/* The objects must be paired against the order of their allocation, in a branch, or not at all. */
module A =
  class Cell { content: int; link: Cell }

  meth crossed(n: int) : Cell effects { wr alloc }
  = var inner: Cell := new Cell in inner.content := n; result := new Cell; result.link := inner

  meth some(n: int) : Cell? effects { wr alloc }
  = while n > 0 do
      if n mod 3 = 0 then var c: Cell := new Cell in c.content := n; c.link := result; result := c end;
      n -= 1
    done

  meth scratch(n: int) : Cell effects { wr alloc }
  = var spare: Cell := new Cell in spare.content := n; result := new Cell; result.content := spare.content
end

module B =
  meth crossed(n: int) : Cell effects { wr alloc }
  = result := new Cell; result.link := new Cell; result.link.content := n

  meth some(n: int) : Cell? effects { wr alloc }
  = while n > 0 do
      if n mod 3 <> 0 then skip else var rest: Cell := result in result := new Cell; result.link := rest; result.content := n end;
      n -= 1
    done

  meth scratch(n: int) : Cell effects { wr alloc } = result := new Cell; result.content := n
end

bimodule Same (A | B) =
  meth crossed(n: int) : Cell
    requires { Agree n } ensures { Agree result /\ Agree (alloc diff old(alloc))`any } = auto
  meth some(n: int) : Cell?
    requires { Agree n } ensures { Agree result /\ Agree (alloc diff old(alloc))`any } = auto
  meth scratch(n: int) : Cell
    requires { Agree n } ensures { Agree result /\ Agree {result}`any } = auto
end
