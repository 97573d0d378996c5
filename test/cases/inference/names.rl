/* Locals that hide others, parameters that the bimethod renames, and objects that no variable holds. */
module A =
  class Cell { content: int; link: Cell }
  public i: int
  meth m(n: int, c: Cell) : int
    effects { wr {c}`link, alloc }
  = var i: int in
    while i < n do
      (var n: int := i in var i: int := n + 1 in result += i);
      c.link := new Cell;
      i += 1
    done
end
bimodule B (A | A) =
  meth m(i: int, d: Cell | n: int, c: Cell) : (int | int)
    requires { i =:= n /\ d =:= c /\ d.link =:= c.link }
    ensures { Agree result /\ d.link =:= c.link }
  = auto
end
