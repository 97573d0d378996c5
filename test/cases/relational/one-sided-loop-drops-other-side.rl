module M = end
bimodule B (M | M) =
  meth run (x: int | x: int) : (int | int) ensures { [> result = 0 |> }
  = WhileL x > 0 do ( x := x - 1 | result := 5 ) done /* warning: alignment */
end
