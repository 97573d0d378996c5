interface I =
  class K { }
  extern type t with default = zero
  extern const zero : t
  extern f(t) : int
  extern bipredicate alike(t | t)
  extern type K with default = k /* error: type "declared twice" */
  public zero: int /* error: type "declared twice" */
end

module M =
  extern type t with default = zero
  extern f(t) : int
  extern type t with default = one /* error: type "another default" */
  extern f(int) : int /* error: type "another signature" */
  extern predicate alike(t, t) /* error: type "another signature" */
  extern lemma nowhere /* warning: type "no imported theory" */
  lemma a : f(1) = 0 /* error: type "expected type `t`, but this has type `int`" */
  lemma b : f = 0 /* error: type "takes 1 argument, but is given 0" */
  lemma c : alike(zero | zero) /* error: type "not a bimodule" */
  meth m() = zero := zero /* error: type "a variable that can be assigned" */
  meth n() = f(zero) /* error: type "only a method" */
end
