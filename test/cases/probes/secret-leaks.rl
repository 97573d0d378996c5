interface I =
  meth run (low: int, high: int) : int
    effects { rd low, high }
end
module M : I =
  meth run (low: int, high: int) : int =
    result := low;
    if high = 4711 then result := low + 1 end;
end
bimodule B (M | M) =
  meth run (low: int, high: int | low: int, high: int) : (int | int)
    requires { Agree low }
    ensures { Agree result } /* fails: postcondition */
  = |_ result := low _|;
    ( if high = 4711 then result := low + 1 end | if high = 4711 then result := low + 1 end );
end
