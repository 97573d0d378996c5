interface I =
  class Ints { length: int; slots: int array; }
  meth run (a: Ints, i: int) : int
    requires { let n = a.length in 0 <= i /\ i <= n }
    effects { rd a, i, {a}`any }
end
module M : I =
  class Ints { length: int; slots: int array; }
  meth run (a: Ints, i: int) : int =
    result := a[i]; /* fails: index-in-range */
end
