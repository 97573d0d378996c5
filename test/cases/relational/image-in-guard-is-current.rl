/* After one iteration only the right guard is true. The guards are compared with the value that `r` then has. */
module L =
  class K { next: K; }
  meth run (x: K) : int effects { rd alloc`any }
  = var r: rgn in
    while (x in r`any) || result = 0 do result := result + 1 done
end
module R =
  meth run (x: K) : int effects { rd alloc`any }
  = var r: rgn in
    while (x in r`any) || result = 0 do
      result := result + 1;
      if result = 1 then r := {x} else r := {} end
    done
end
bimodule B (L | R) =
  meth run (x: K | x: K) : (int | int)
    requires { Both (x.next = x) }
    ensures { Agree result }
  = Var r: rgn in
    While (x in r`any) || result = 0 | (x in r`any) || result = 0 do /* fails: alignment */
      invariant { Agree result /\ <| r = {} <] /\ [> result = 0 -> r = {} |> }
      |_ result := result + 1 _|;
      ( skip | if result = 1 then r := {x} else r := {} end )
    done
end
