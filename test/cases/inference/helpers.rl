/* Helpers get postconditions, a precondition, or a bimethod of their own. */
module A =
  extern mix(int, int) : int
  class Box { held: int }

  meth count(n: int) : int = while n > 0 do result += 3; n -= 1 done
  meth summary(n: int) : int = if n >= 0 then result := count(n) end

  meth churn(n: int) : int = while n > 0 do result := mix(result, n); n -= 1 done
  meth twice(n: int) : int = var first: int in first := churn(n); result := churn(first)

  meth open(b: Box?) : int effects { rd {b}`held } = result := b.held
  meth guarded(b: Box?) : int effects { rd {b}`held } = if b <> null then result := open(b) end

  meth recurs(n: int) : int = if n > 0 then result := recurs(n - 1); result := mix(n, result) end
end

module B =
  meth summary(n: int) : int = if n > 0 then result := 3 * n end

  meth churn(n: int) : int = var i: int in while i < n do result := mix(result, n - i); i += 1 done
  meth twice(n: int) : int = var once: int in once := churn(n); result := churn(once)

  meth guarded(b: Box?) : int effects { rd {b}`held } = result := if b = null then 0 else b.held end

  meth recurs(n: int) : int = if n <= 0 then result := 0 else result := recurs(n - 1); result := mix(n, result) end
end

bimodule Same (A | B) =
  meth summary(n: int) : int requires { Agree n } ensures { Agree result } = auto
  meth twice(n: int) : int requires { Agree n } ensures { Agree result } = auto
  meth guarded(b: Box?) : int requires { Agree b /\ Agree {b}`held } ensures { Agree result } = auto
  meth recurs(n: int) : int requires { Agree n } ensures { Agree result } = auto
end
