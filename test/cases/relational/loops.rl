/* Lockstep, conditionally aligned and one-sided loops. */
interface I = end
module M : I = end
bimodule B (M | M) =
  meth lockstep (n: int | n: int) : (int | int) requires { Agree n } ensures { Agree result }
  = While result < n | result < n . do invariant { Agree result } |_ result := result + 1 _|; done;
  meth out_of_step (n: int | n: int) : (int | int) requires { Agree n }
  = While result < n | result < n . do /* fails: alignment */
      invariant { Agree result \/ true } ( result := result + 1 | result := result + 2 );
    done;
  meth catches_up (i: int, n: int | i: int, n: int) : (int | int)
    requires { Agree n /\ Both (i <= n) } ensures { Agree result }
  = While i < n | i < n . [< i <] < [> i >] | [> i >] < [< i <] do
      invariant { Both (i <= n) } |_ i := i + 1 _|;
    done;
    |_ result := i _|;
  meth left_step_comes_first (|) : (int | int)
  = While result < 1 | result < 1 . <| true <] | [> true |> do
      invariant { [> result > 0 |> -> <| result > 0 <] } |_ result := result + 1 _|;
    done;
  meth step_breaks_invariant (|) : (int | int)
  = While result < 1 | result < 1 . <| true <] | [> true |> do
      invariant { Agree result } /* fails: invariant-preserved */
      |_ result := result + 1 _|;
    done;
  meth step_has_goals (d: int | d: int) : (int | int)
  = While false | result < 1 . <| false <] | [> true |> do
      |_ result := 1 / d _|; /* fails: division-by-zero */
    done;
  meth nested (n: int | n: int) : (int | int) requires { Agree n /\ Both (n >= 0) }
  = Var i: int | i: int in
    While i < 1 | i < 1 . <| true <] | [> true |> do
      |_ result := 0 _|;
      While result < n | result < n . do /* warning: vacuous */
        invariant { Agree result /\ Both (result <= n) } |_ result := result + 1 _|;
      done;
      |_ assert { result = n } _|; |_ i := i + 1 _|;
    done;
  meth one_sided (n: int | n: int) : (int | int) requires { Agree n /\ <| n >= 0 <] } ensures { Agree result }
  = WhileL result < n do invariant { [< result <] <= [> n >] } ( result := result + 1 | skip ); done;
    WhileR result < n do invariant { [> result >] <= [< result <] } ( skip | result := result + 1 ); done;
end
