/* Each gets a real pair of runs. */
module A =
  class Cell { content: int; link: Cell }

  meth late(n: int) : int = while n > 0 do result += 2; n -= 1 done
  meth needle(n: int, m: int) : int = result := n
  meth shape(n: int) : Cell effects { wr alloc } = result := new Cell; result.link := new Cell
  meth faults(c: Cell?) : int effects { rd {c}`any } = if c <> null then result := c.content end
end

module B =
  meth late(n: int) : int = while n > 0 do result += if result = 24 then 3 else 2 end; n -= 1 done
  meth needle(n: int, m: int) : int = result := if 3 * n + m = 70001 && n - m = 9999 then 0 else n end
  meth shape(n: int) : Cell effects { wr alloc } = result := new Cell; result.link := result
  meth faults(c: Cell?) : int requires { c <> null } effects { rd {c}`any }
  = result := c.content /* fails: null-dereference */
end

bimodule Same (A | B) =
  meth late(n: int) : int
    requires { Agree n }
    ensures { Agree result } /* fails: postcondition */
  = auto
  meth needle(n: int, m: int) : int
    requires { Agree n /\ Agree m }
    ensures { Agree result } /* fails: postcondition */
  = auto
  meth shape(n: int) : Cell
    ensures { Agree result /\ Agree {result}`link } /* fails: postcondition */
  = auto
  meth faults(c: Cell?) : int
    requires { Agree c /\ Agree {c}`any }
    ensures { Agree result }
  = auto
end
