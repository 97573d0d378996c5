/* The ghost variable `start` exists only in the biprogram. */
module M =
  meth drain(n: int) : int = n := 2 * n; while n > 0 do n := n - 1; result := result + 1 done
end
bimodule B (M | M) =
  meth drain(n: int | n: int) : (int | int)
    requires { Agree n /\ Both n >= 0 }
    ensures { Agree result /\ <| result = 2 * n <] }
  = Var ghost start: int | in
    |_ n := 2 * n _|;
    ( start := n | skip );
    While n > 0 | n > 0 do
      invariant { Agree n /\ Agree result /\ <| n >= 0 /\ n + result = start <] }
      |_ n := n - 1; result := result + 1 _|
    done
end
