/* The methods of a coupling, with a linked client. */
interface TALLY =
  public total: int
  boundary { total }
  meth add(n: int) effects { rw total }
  meth read() : int effects { rd total }
end

module Up : TALLY =
  meth add(n: int) = while n > 0 do total += 1; n -= 1 done
  meth read() : int = result := total
end

module Down : TALLY =
  meth add(n: int) = if n > 0 then total -= n end
  meth read() : int = result := -total
end

bimodule Mirror (Up | Down) =
  coupling mirrored = total =:= -total
  meth add(n: int) requires { Agree n } = auto
  meth read() : int ensures { Agree result } = auto
end

module Main =
  import TALLY related by Mirror
  meth main(n: int) : int requires { total = 0 } effects { rw total } = add(n); result := read()
end
