/* A postcondition whose premises can never hold says nothing. */
module M =
  meth dead (x: int) : int requires { x > 0 }
    ensures { x < 0 -> result = 9 } /* warning: vacuous "premises" */
    ensures { forall i: int. 0 <= i /\ i < 0 -> result = i } /* warning: vacuous "premises" */
    ensures { x > 5 -> result = 0 }
  = skip;
end
