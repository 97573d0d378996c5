module Counting =
  import theory Sums
  extern double(int) : int

  class Counter { total: int }

  meth twice(n: int) : int
    requires { n >= 0 }
    /* 𝔸 é */ ensures { result >= 0 /\ result = double(n) }
  = /* 𝔸 é */ result := n + n

  meth add(c: Counter, k: int)
    requires { k >= 0 }
    ensures { c.total >= old(c.total) }
    effects { rw {c}`total }
  = /* 𝔸 é */ c.total := c.total + twice(k)
end
