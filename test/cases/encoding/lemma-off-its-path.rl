/* The lemma holds at the loop's head only where the branch is taken. Elsewhere that state need not be well formed. */
module M =
  class K { f: int }
  public g: K
  extern pick (int) : K
  lemma never_dangles : g = null \/ g in alloc
  meth m (c: bool)
    requires { c -> pick(0) = null }
    ensures { c -> pick(0) = null \/ pick(0) in alloc }
    ensures { pick(0) = null \/ pick(0) in alloc } /* fails: postcondition */
    effects { rw g }
  = if c then g := pick(0); while false do skip done end
end
