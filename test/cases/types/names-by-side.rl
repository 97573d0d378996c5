module Base = meth one() : int ensures { result = 1 } = result := 1 end
module Middle = import Base end
module L =
  import Middle
  predicate good(n: int) = n > 0
  meth pick() : int ensures { good(result) } = result := one()
end
module R =
  predicate good(n: int) = n < 0
  meth pick() : int ensures { good(result) } = var n: int in n := 1; var n: bool in result := -1
end

bimodule B (L | R) =
  predicate small(n: int) = -2 < n < 2
  lemma two_meanings : <| good(1) <] /\ [> good(-1) |> /\ Both small(1)
  meth use() : int
    ensures { Both good(result) }
  = |_ result := pick() _|
  meth confuse() : int
    ensures { Agree result } /* fails: postcondition */
  = |_ result := pick() _|
end
