/* Only an end that an assumption cuts off is worth a warning. */
module M =
  meth blocked (n: int) : int /* warning: vacuous */
    requires { n > 0 }
    ensures { result = 7 }
  = assume { n < 0 }; /* assumed: assume */
  meth spins (n: int) : int
    ensures { result = 7 }
  = assume { n < 0 }; /* assumed: assume */
    while true do skip done;
  meth fails (n: int) : int
    requires { n > 0 }
    ensures { n > 1 -> result = 7 }
  = assume { n < 9 }; /* assumed: assume */
    assert { n < 0 }; /* fails: assertion */
end
