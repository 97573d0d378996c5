/* flags: --all-exists */
/* The right side's code does not depend on the left guard, so an `assume` is not settled by the proof of one arm. */
module M = end
bimodule B (M | M) =
  meth run (|) : (int | int)
  = If4 false | true
    thenThen ( skip | assume { false } ) /* assumed: assume */
    thenElse |_ skip _| elseThen |_ skip _| elseElse |_ skip _| end
end
