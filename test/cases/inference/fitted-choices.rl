/* flags: --all-exists */
/* The right side's choice makes up for a secret, or gives the value that the left side stores. */
module A =
  class Cell { held: int }
  meth mask(secret: int) : int requires { secret >= 0 }
  = havoc result; while secret > 0 do result -= 1; secret -= 1 done
  meth fill(c: Cell, n: int) effects { wr c.held } = var x: int in havoc x; c.held := 3 * x
end

module B =
  meth mask(secret: int) : int requires { secret >= 0 }
  = havoc result; while secret > 0 do result -= 1; secret -= 1 done
  meth fill(c: Cell, n: int) effects { wr c.held } = var y: int in havoc y; c.held := y - 2
end

bimodule Matches (A | B) =
  meth mask(secret: int) : int requires { Both (secret >= 0) } ensures { Agree result } = auto
  meth fill(c: Cell, n: int) requires { Agree c } ensures { Agree {c}`held } = auto
end
