/* A lemma is a goal, may use only earlier ones, and holds in every state. */
module M =
  class K { f: int; }
  extern h (int) : int
  axiom grows : forall x: int. h(x) > x /* assumed: axiom */
  lemma twice : forall x: int. h(h(x)) > x + 1
  meth uses (x: int) : int ensures { result > x } = result := h(x);
end
module N =
  lemma first : forall k: K. k.f = 0 /* fails: lemma */
  lemma second : forall k: K. k.f = 0
end
