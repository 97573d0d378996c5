module M =
  meth inner(x: int) : int =
    if x > 0 then
      if x > 1 then /* error: syntax "this `if` has no `end`" */
        result := 2
    end
  meth in_a_loop(x: int) =
    while x > 0 do
      if x > 5 then x := 5; /* error: syntax "this `if` has no `end`" */
      x := x - 1
    done
  meth chain(x: int) : int =
    if x < 0 then result := -1 /* error: syntax "this `if` has no `end`" */
    else if x > 0 then result := 1
    end;
  meth fine() = skip
end
