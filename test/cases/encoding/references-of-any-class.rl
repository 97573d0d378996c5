/* Only a variable is sure to hold a reference of its declared class. Each false claim says that a field is left out. */
module M =
  class K { next: K }
  class L { other: L }
  extern some (int) : K
  predicate lacks (k: K) = {k}`other = {}

  meth sure (k: K, all: rgn)
    ensures { {k}`other = {} /\ all`next`other = {} /\ lacks(k) /\ {k.next}`other = {} }
  = skip

  meth unsure (k: K?, a: K array)
    ensures { {some(0)}`other = {} } /* fails: postcondition */
    ensures { {k.next}`other = {} } /* fails: postcondition */
    ensures { {get(a, -1)}`other = {} } /* fails: postcondition */
    ensures { let j = some(0) in {j}`other = {} } /* fails: postcondition */
    ensures { (K of {some(0)})`next`other = {} } /* fails: postcondition */
  = skip

  meth argument () ensures { lacks(some(0)) } = skip /* fails: postcondition */

  meth later () : K
    ensures { forall k: K. old({k}`next)`other = {} } /* fails: postcondition */
    effects { wr alloc }
  = result := new K

  meth spoil () effects { wr {some(0)}`any } /* assumed: no-body */
  meth kept (l: L)
    ensures { l.other = old(l.other) } /* fails: postcondition */
    effects { wr {some(0)}`any }
  = spoil()
end

bimodule B (M | M) =
  lemma agreement : Agree {some(0)}`other /* fails: lemma */
end
