module M =
  meth m(n: int) : int ensures { result = n } = result := n
end
bimodule B (M | M) =
  meth m(n: int) : int requires { Agree n } ensures { Agree result } /* assumed: no-body "with `= auto`" */
end
