/* flags: --all-exists */

/* Generalised noninterference: a secret total that is published under a random mask reveals nothing. Whatever one run
   outputs, a run with any other secrets can output too.

   The loops run for a secret number of rounds, so they are not aligned: the left one runs, then the right one, which
   needs a variant since the matching run must end. `HavocR` then picks the mask that makes up the difference. */

module Report =
  meth publish(base: int, rate: int, rounds: int) : int
  = var total: int in
    var mask: int in
    while rounds > 0 do total := total + rate; rounds := rounds - 1 done;
    havoc mask;
    result := base + total + mask
end

bimodule Hides (Report | Report) =
  /* Only `base` is public. */
  meth publish(base: int, rate: int, rounds: int | base: int, rate: int, rounds: int) : (int | int)
    requires { Agree base }
    ensures { Agree result }
  = Var total: int | total: int in
    Var mask: int | mask: int in
    (while rounds > 0 do total := total + rate; rounds := rounds - 1 done | skip);
    WhileR rounds > 0 do
      variant { [> rounds >] }
      (skip | total := total + rate; rounds := rounds - 1)
    done;
    (havoc mask | skip);
    HavocR mask { Agree total + mask };
    |_ result := base + total + mask _|
end
