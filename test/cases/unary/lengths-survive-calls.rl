/* No code can assign a length, whatever its effects say. The elements can change. */
module M =
  class Table { length: int; slots: int array }
  meth touch (t: Table) effects { rw {t}`any } = skip
  meth run (t: Table) requires { t.length = 3 /\ t[0] = 1 } effects { rw {t}`any }
    ensures { t.length = 3 }
    ensures { t[0] = 1 } /* fails: postcondition */
  = touch(t)
end
