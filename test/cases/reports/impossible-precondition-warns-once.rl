module M =
  meth never (n: int) : int
    requires { n > 0 /\ n < 0 } /* warning: vacuous */
    ensures { n > 1 -> result = 7 }
  = result := n;
  meth other (n: int) : int
    requires { n > 0 }
    ensures { n < 0 -> result = 7 } /* warning: vacuous */
    ensures { n = 0 -> result = 8 } /* warning: vacuous */
  = result := n;
end
