module M =
  public auto: int
  meth set(n: int) effects { wr auto } ensures { auto = n } = auto := n
  meth invariant(auto: int) : int ensures { result = auto } = while false do invariant { auto = old(auto) } auto += 1 done; result := auto
end
module N =
  meth auto(n: int) = skip
  meth m() = auto(1)
end
