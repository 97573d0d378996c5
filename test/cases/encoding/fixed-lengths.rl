/* No code changes a length, so a call keeps it. That says nothing of an object before its allocation. */
module M =
  class A { length: int; slots: int array; }

  meth touch (a: A) : unit effects { wr {a}`any } = skip

  meth keeps (a: A) : unit
    ensures { a.length = old(a.length) }
    ensures { a.slots = old(a.slots) } /* fails: postcondition */
    effects { wr {a}`any }
  = touch(a)

  meth three () : A ensures { result.length = 3 } ensures { ~ (result in old(alloc)) } effects { rw alloc }
  = result := new A[3]

  meth earlier () : A
    ensures { result.length = 3 }
    ensures { let r = result in old(r.length) = 3 } /* fails: postcondition */
    effects { rw alloc }
  = result := three()
end
