/* The left loop's first iteration, which adds nothing, is peeled off. */
module L =
  meth sum(n: int) : int = var i: int in while i < n do result := result + i; i := i + 1 done
end
module R =
  meth sum(n: int) : int = var i: int in i := 1; while i < n do result := result + i; i := i + 1 done
end
bimodule B (L | R) =
  meth sum(n: int | n: int) : (int | int)
    requires { Agree n /\ Both n > 0 }
    ensures { Agree result }
  = Var i: int | i: int in
    ( if i < n then result := result + i; i := i + 1 end | i := 1 );
    While i < n | i < n do
      invariant { Agree i /\ Agree result }
      |_ result := result + i; i := i + 1 _|
    done
end
