/* `IfL` and `IfR` know their own side's test, and nothing of the other's. */
module M =
  meth sign (n: int) : int = if n < 0 then result := -1 elif n > 0 then result := 1 end
  meth count (n: int, b: bool) : int = while n > 0 do n := n - 1 done
end
bimodule B (M | M) =
  meth sign (n: int | n: int) : (int | int)
  = IfL n < 0 then
      {{ <| n < 0 <] }};
      {{ [> n < 0 |> }}; /* fails: assertion */
      ( result := -1 | skip )
    elif n > 0 then {{ <| n > 0 <] }}; ( result := 1 | skip )
    else {{ <| n = 0 <] }} end;
    ( skip | if n < 0 then result := -1 elif n > 0 then result := 1 end )

  meth count (n: int, b: bool | n: int, b: bool) : (int | int)
    requires { Both n >= 0 }
    ensures { <| result = 0 <] }
  = While n > 0 | n > 0 . <| n > 5 <] \/ [> n <= 0 |> | <| n <= 0 <] do
      IfR b then |_ n := n - 1 _| else |_ n := n - 1 _| end
    done
end
