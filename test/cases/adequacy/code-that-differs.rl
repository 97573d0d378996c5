module M =
  public count: int
  meth more () : bool effects { rw count } = count := count + 1; result := count < 9;
  meth less () : bool = skip;
  meth operator (n: int) : int = result := n + 1;
  meth swapped (a: int, b: int) : int = result := a - b;
  meth shorter (n: int) : int = result := n; n := 0;
  meth longer (n: int) : int = result := n;
  meth callee () : bool effects { rw count } = result := more();
  meth other_arm (n: int) : int = if n > 0 then result := 1 end;
  meth guard_calls () : int effects { rw count } = while more() do result := 1 done;
  meth other_guard (n: int) : int = while n > 0 do n := n - 1 done;
  meth leftover (n: int) : int = while n > 0 do var t: int in t := t + 1; n := n - t done;
  meth stands_still (n: int) : int = while n > 0 do n := n - 1 done;
end
module None = end
bimodule B (M | None) =
  meth operator (n: int |) : (int | unit) = ( result := n - 1 | skip ); /* error: adequacy "expressions differ" */
  meth swapped (b: int, a: int |) : (int | unit) = ( result := a - b | skip ); /* error: adequacy */
  meth shorter (n: int |) : (int | unit) = ( result := n | skip ); /* error: adequacy "missing" */
  meth longer (n: int |) : (int | unit) = ( result := n; n := 0 | skip ); /* error: adequacy "no counterpart" */
  meth callee (|) : (bool | unit) = ( result := less() | skip ); /* error: adequacy "different methods" */
  meth other_arm (n: int |) : (int | unit) = ( if n > 0 then skip else result := 1 end | skip ); /* error: adequacy */
  meth guard_calls (|) : (int | unit) =
    ( while more() do result := 1; if more() then result := 1 end done | skip ); /* error: adequacy */
  meth other_guard (n: int |) : (int | unit) =
    ( while n > 0 do n := n - 1; if n >= 0 then n := n - 1 end done | skip ); /* error: adequacy */
  meth leftover (n: int |) : (int | unit) =
    ( while n > 0 do var t: int in t := t + 1; n := n - t;
        if n > 0 then t := t + 1; n := n - t end done | skip ); /* error: adequacy */
  meth stands_still (n: int | n: int) : (int | unit) = /* error: adequacy "missing" */
    WhileR n > 0 do |_ n := n - 1 _| done;
end
