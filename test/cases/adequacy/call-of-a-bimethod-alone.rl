/* The bimethod `next` takes no argument, so it is not the method that `use` calls. */
module M =
  meth next (n: int) : int
  meth use () : int = result := next(0);
end
bimodule B (M | M) =
  meth next (|) : (int | int)
    ensures { Agree result }
  meth use (|) : (int | int)
    ensures { Agree result }
  = |_ result := next() _|; /* error: adequacy "left projection" */ /* error: adequacy "right projection" */
end
