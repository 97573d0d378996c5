/* Division truncates, needs a divisor that is not zero, and is skipped by a short circuit. */
module M =
  meth truncates () : unit = { -7 / 2 = -3 /\ 7 / -2 = -3 /\ -7 mod 2 = -1 /\ 7 mod -2 = 1 };
  meth floors () : unit = { -7 / 2 = -4 }; /* fails: assertion */
  meth divides (d: int) : int = result := 1 / d; /* fails: division-by-zero */
  meth remainder (d: int) : int = result := 1 mod d; /* fails: division-by-zero */
  meth guarded (d: int) : bool = result := d <> 0 && 4 / d > 1; result := d = 0 || 4 / d > 1;
  meth guarded_late (d: int) : bool = result := 4 / d > 1 && d <> 0; /* fails: division-by-zero */
  meth guard_does_not_leak (d: int, b: bool) : bool requires { b -> d <> 0 }
    ensures { d <> 0 } /* fails: postcondition */
  = result := b && 4 / d > 1;
  meth formulas_are_total (d: int) : unit = { 1 / d = 1 / d };
  meth by_zero_is_unknown () : unit = { 1 / 0 = 0 }; /* fails: assertion */
end
