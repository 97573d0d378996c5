/* A closed formula and one with a free variable look alike once that is bound, but their witnesses differ. */
module M =
  extern predicate r (int, int)
  meth m () : unit
    requires { ~ (forall y: int. forall x: int. r(y, x)) }
    requires { forall y: int. ~ (forall x: int. r(y, x)) }
    ensures { false } /* fails: postcondition */
  = skip
end
