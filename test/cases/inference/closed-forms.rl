/* Loops that share no rhythm are each summed up, spelt out, or described by what they remember. */
module A =
  class Row { length: int; slots: int array }
  meth area(w: int, h: int) : int requires { w >= 0 /\ h >= 0 }
  = var y: int in while y < h do result += w; y += 1 done
  meth thrice(n: int, x: int) : int
  = var i: int in while i < n do result += x * i; result += x * i; result += x * i; i += 1 done
  meth last_zero(a: Row) : int effects { rd {a}`any }
  = var i: int in result := -1; while i < a.length do if a[i] = 0 then result := i end; i += 1 done
end

module B =
  meth area(w: int, h: int) : int requires { w >= 0 /\ h >= 0 }
  = var x: int in while x < w do result += h; x += 1 done
  meth thrice(n: int, x: int) : int
  = var i, k: int in while i < n do k := 0; while k < 3 do result += x * i; k += 1 done; i += 1 done
  meth last_zero(a: Row) : int effects { rd {a}`any }
  = result := a.length - 1; while result >= 0 && a[result] <> 0 do result -= 1 done
end

bimodule Same (A | B) =
  meth area(w: int, h: int) : int requires { Agree w /\ Agree h /\ Both (w >= 0 /\ h >= 0) } ensures { Agree result } = auto
  meth thrice(n: int, x: int) : int requires { Agree n /\ Agree x } ensures { Agree result } = auto
  meth last_zero(a: Row) : int requires { Agree a.slots } ensures { Agree result } = auto
end
