interface I =
  meth run (n: int) : int
    effects { rd n }
end
module L : I = meth run (n: int) : int = result := n; end
module R : I = meth run (n: int) : int = result := n + 1; end
bimodule B (L | R) =
  meth run (n: int | n: int) : (int | int)
    requires { Agree n }
    ensures { Agree result }
  = |_ result := n _|; /* error: adequacy */
end
