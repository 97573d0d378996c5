/* A method with no body may change any length that its effects allow. */
module M =
  class A { length: int; slots: int array; }

  meth resize (a: A) : unit effects { wr {a}`any } /* assumed: no-body */

  meth client (a: A, b: A) : unit
    requires { a <> b }
    ensures { b.length = old(b.length) }
    ensures { a.length = old(a.length) } /* fails: postcondition */
    effects { wr {a}`any }
  = resize(a)
end
