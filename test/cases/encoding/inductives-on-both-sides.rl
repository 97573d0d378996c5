/* The two sides share an inductive predicate only if its rules read no state. */
module M =
  public start: int
  inductive even (n: int) = | zero : even(0) | step : forall n: int. even(n) -> even(n + 2)
  inductive reached (n: int) = | first : reached(start)
end
bimodule B (M | M) =
  meth m (n: int | n: int)
    requires { Agree n /\ <| even(n) /\ reached(n) <] }
    ensures { [> even(n) |> }
    ensures { [> reached(n) |> } /* fails: postcondition */
  = |_ skip _|
end
