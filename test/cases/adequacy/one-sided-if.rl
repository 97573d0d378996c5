/* The right side has hoisted a test out of its loop. `IfR` splits on it, and the left loop stands in both arms. */
module L =
  meth walk(n: int, up: bool) : int
  = var i: int in
    while i < n do if up then result := result + i else result := result - i end; i := i + 1 done
end
module R =
  meth walk(n: int, up: bool) : int
  = var i: int in
    if up then while i < n do result := result + i; i := i + 1 done
    else while i < n do result := result - i; i := i + 1 done end
end
bimodule B (L | R) =
  meth walk(n: int, up: bool | n: int, up: bool) : (int | int)
    requires { Agree n /\ Agree up }
    ensures { Agree result }
  = Var i: int | i: int in
    IfR up then
      While i < n | i < n do
        invariant { Agree i /\ Agree result }
        ( if up then result := result + i else result := result - i end | result := result + i );
        |_ i := i + 1 _|
      done
    else
      While i < n | i < n do
        invariant { Agree i /\ Agree result }
        ( if up then result := result + i else result := result - i end | result := result - i );
        |_ i := i + 1 _|
      done
    end
end
