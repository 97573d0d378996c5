module M =
  meth last(x: int) : int =
    if x > 0 then /* error: syntax "this `if` has no `end`" */
      result := 1
end
