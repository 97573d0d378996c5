/* Invariants and variants. */
module M =
  meth count (n: int) : int requires { n >= 0 } ensures { result = n }
  = while n > 0 do invariant { n >= 0 /\ result + n = old(n) } variant { n }
      n := n - 1; result := result + 1;
    done;
  meth entry (n: int) : int
  = while result < n do
      invariant { result > 0 } /* fails: invariant-entry */
      result := result + 1;
    done;
  meth preserved (n: int) : int
  = while result < n do
      invariant { result = 0 } /* fails: invariant-preserved */
      result := result + 1;
    done;
  meth stalls (n: int) : int
  = while n > 0 do
      variant { n } /* fails: variant */
      skip;
    done;
  meth unbounded (n: int) : int
  = while n <> 0 do
      variant { n } /* fails: variant */
      n := n - 1;
    done;
  meth body_does_not_leak (n: int) : int
    ensures { n > 0 } /* fails: postcondition */
  = while result < n do result := result + 1; done;
  meth local_restarts (n: int) : int
  = while n > 0 do var t: int in { t = 0 }; t := 1; n := n - 1; done;
end
