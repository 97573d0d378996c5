/* A dot selects a field, or ends a header. */
module M =
  class K { rep: rgn; ok: bool; size: int; }
  class Regions { length: int; slots: rgn array; }
  public pool: rgn
  lemma spaced : forall k: K. forall c: K in k.rep. c in k.rep
  lemma then_a_path : forall k: K, c: K in k.rep. c.ok \/ not c.ok
  lemma tight : forall c:K in pool.c.size = c . size
  lemma tight_before_a_bracket : forall k:K,c:K in k.rep.(c in k.rep)
  lemma index_as_region : forall a: Regions, c: K in a[0]. c in a[0]
end

bimodule B (M | M) =
  meth wait(k: K | k: K)
    requires { k.size =:= k.size }
    effects { rd {k}`size }
  = Var i: int in
    While i < k.size | i < k.size . do invariant { Agree i } |_ i := i + 1 _| done;
    While i < k.size | i < k.size. ~ i =:= i | false do invariant { Agree i } |_ i := i + 1 _| done
end
