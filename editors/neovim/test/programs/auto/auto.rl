module Up =
  meth count(n: int) : int = var i: int in while i < n do result += 3; i += 1 done
end

module Down =
  meth count(n: int) : int = var j: int := n in while j > 0 do result += 3; j -= 1 done
end

bimodule Same (Up | Down) =
  meth count(n: int) : int
    requires { Agree n }
    ensures { Agree result }
  = /* 𝔸 é */ auto
end
