module M =
  extern f(int) : int
  extern g(int) : int
  class K { size: int; }
  public pool: rgn
  meth use(k: K)
    requires { forall x: int [f(x) | g(x)]. f(x) > g(x) }
    requires { forall x: int, y: int [g(x), g(y)]. x <= y -> g(x) <= g(y) }
    requires { k in pool /\ forall c: K in pool [c.size]. c.size > 0 }
    ensures { f(2) > g(1) /\ k.size > 0 }
  = skip
end

bimodule B (M | M) =
  meth related()
    requires { forall x: int | y: int [[< f(x) <], [> g(y) >]]. f(x) =:= g(y) }
    ensures { f(1) =:= g(2) }
  = skip
end
