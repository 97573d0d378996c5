/* A call that writes nothing and terminates directs an induction. */
module L =
  extern f (int) : int
  meth grows (n: int)
    requires { n >= 0 /\ f(0) = 0 /\ forall i: int. i > 0 -> f(i) > f(i - 1) }
    ensures { f(n) >= n }
    variant { n }
  = if n > 0 then grows(n - 1) end
  meth at (n: int) : int = result := f(n)
end
module R =
  extern g (int) : int
  meth at (n: int) : int = result := g(n)
end
bimodule B (L | R) =
  predicate alike (|) =
    <| f(0) = 0 /\ g(0) = 0 /\ forall i: int. i > 0 -> f(i) = f(i - 1) + 2 /\ g(i) = g(i - 1) + 2 <]
  meth same (n: int | n: int)
    requires { alike() /\ Agree n /\ Both n >= 0 }
    ensures { f(n) =:= g(n) }
    variant { [< n <] }
  = If n > 0 | n > 0 then |_ same(n - 1) _| end
  meth at (n: int | n: int) : (int | int)
    requires { alike() /\ Agree n /\ Both n >= 0 }
    ensures { Agree result /\ <| result >= n <] }
  = |_ same(n) _|; ( grows(n) | skip ); ( result := f(n) | result := g(n) )
end
