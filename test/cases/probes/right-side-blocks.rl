interface I = end /* flags: --all-exists */
module M : I = end
bimodule B (M | M) =
  meth run (|) : (int | int)
    ensures { Agree result }
  = ( result := 1
    | result := 2;
      assume { result = 1 } ); /* fails: right-assume */
end
