/* flags: --all-exists */
module A =
  meth copied(n: int) : int = var d: int in while n > 0 do havoc d; result += d; n -= 1 done
  meth solved(n: int) : int = var d: int in havoc d; result := d + n
  meth counted(n: int) : int = if n > 0 then result := n end
  meth assumed(n: int) : int = havoc result; assume { 0 <= result < 3 } /* assumed: assume */
  meth called(n: int) : int = if n > 0 then result := n end
  meth short(n: int) : int = havoc result
end

module B =
  meth copied(n: int) : int = var d: int in while n > 0 do n -= 1; havoc d; result := result - d done
  meth solved(n: int) : int = var d: int in havoc d; result := 5 - d
  meth counted(n: int) : int = var more: bool in havoc more; while more do result += 1; havoc more done
  meth assumed(n: int) : int = havoc result; assume { result < 9 } /* assumed: assume */
  meth count(n: int) : int = while result < n do result += 1 done
  meth called(n: int) : int = result := count(n)
  meth short(n: int) : int = var d: int in havoc d; result := 2 * d
end

bimodule Refines (A | B) =
  meth copied(n: int) : int requires { Agree n } ensures { Agree result } = auto
  meth solved(n: int) : int ensures { Agree result } = auto
  meth counted(n: int) : int ensures { Agree result } = auto
  meth assumed(n: int) : int ensures { Agree result } = auto /* assumed: assume */
  meth called(n: int) : int requires { Agree n } ensures { Agree result } = auto
  meth short(n: int) : int ensures { Agree result } = auto /* fails: inference */
end
