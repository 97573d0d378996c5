interface I =
  meth run (a: int, b: int) : int
    requires { b >= 0 }
    effects { rd a, b }
end
module M : I =
  meth run (a: int, b: int) : int =
    result := a / b; /* fails: division-by-zero */
end
