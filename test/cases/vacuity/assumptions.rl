/* What is trusted is listed; an assumption that can be proved is not trusted. */
interface I = meth declared () : int end
module M : I =
  meth declared () : int /* assumed: no-body */
  meth needed (x: int) : int ensures { x > 0 }
  = assume { x > 1 }; /* assumed: assume */
    assume { x > 0 }; /* warning: redundant */
end
bimodule B (M | M) =
  meth declared (|) : (int | int) ensures { Agree result } /* assumed: no-body */
  meth relational (x: int | x: int) : (int | int)
  = Assume { Agree x }; /* assumed: assume */
    Assume { [< x <] <= [> x >] }; /* warning: redundant */
  meth one_side_needs_it (x: int | x: int) : (int | int) requires { <| x = 1 <] }
  = |_ assume { x = 1 } _|; /* assumed: assume */
end
