/* Each pair of loops needs another alignment. */
module A =
  extern mix(int, int) : int

  meth lockstep(n: int) : int = var i: int in while i < n do result := mix(result, i); i += 1 done
  meth peeled(n: int) : int = var i: int in while i <= n do if i > 0 then result := mix(result, i) end; i += 1 done
  meth unrolled(n: int) : int = var i: int in while i < 3 * n do result := mix(result, 7); i += 1 done
  meth remainder(n: int) : int = var i: int in while i < n do result := mix(result, i); i += 1 done
  meth idle(n: int) : int
  = var tick: int in while n > 0 do if tick mod 2 = 0 then result := mix(result, n); n -= 1 end; tick += 1 done
  meth switched(n: int, up: bool) : int
  = while n > 0 do if up then result := mix(result, 1) else result := mix(2, result) end; n -= 1 done
  meth closed(n: int) : int = while n > 0 do result += 2 * n - 1; n -= 1 done
end

module B =
  meth lockstep(n: int) : int = var left: int := n in while left > 0 do result := mix(result, n - left); left -= 1 done
  meth peeled(n: int) : int = var i: int := 1 in while i <= n do result := mix(result, i); i += 1 done
  meth unrolled(n: int) : int = while n > 0 do result := mix(mix(mix(result, 7), 7), 7); n -= 1 done
  meth remainder(n: int) : int
  = var i: int in
    while i + 2 <= n do result := mix(mix(result, i), i + 1); i += 2 done;
    while i < n do result := mix(result, i); i += 1 done
  meth idle(n: int) : int
  = var tick: int in while n > 0 do if tick mod 5 = 0 then result := mix(result, n); n -= 1 end; tick += 1 done
  meth switched(n: int, up: bool) : int
  = if up then while n > 0 do result := mix(result, 1); n -= 1 done
    else while n > 0 do result := mix(2, result); n -= 1 done end
  meth closed(n: int) : int = if n > 0 then result := n * n end
end

bimodule Same (A | B) =
  meth lockstep(n: int) : int requires { Agree n } ensures { Agree result } = auto
  meth peeled(n: int) : int requires { Agree n } ensures { Agree result } = auto
  meth unrolled(n: int) : int requires { Agree n } ensures { Agree result } = auto
  meth remainder(n: int) : int requires { Agree n } ensures { Agree result } = auto
  meth idle(n: int) : int requires { Agree n } ensures { Agree result } = auto
  meth switched(n: int, up: bool) : int requires { Agree n /\ Agree up } ensures { Agree result } = auto
  meth closed(n: int) : int requires { Agree n } ensures { Agree result } = auto;
end
