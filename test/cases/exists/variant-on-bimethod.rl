/* flags: --all-exists */
/* Aligned recursion ends when the left run does. */
module M = end
bimodule B (M | M) =
  meth count (n: int | n: int) : (int | int)
    requires { Agree n } ensures { Agree result }
    variant { [> n >] } /* warning: redundant */
  = If n > 0 | n > 0 then |_ result := count(n - 1) + 1 _| end
end
