module M =
  meth follows (n: int) : int
    requires { n > 1 }
    ensures { result > 0 }
  = assume { n > 0 }; /* warning: redundant */
    result := n;
  meth follows_from_a_failure (n: int) : int
  = assert { n > 1 }; /* fails: assertion */
    assume { n > 0 }; /* assumed: assume */
end
