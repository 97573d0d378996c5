/* A clause of an inner loop gets a warning unless some step that checks it can reach it. */
module M = end
bimodule B (M | M) =
  meth in_the_other_arm (|) : (int | int)
  = While result < 1 | false . true | false do
      If4 true | false
      thenThen WhileL result < 1 do ( result := 1 | skip ) done
      thenElse WhileL result < 1 do invariant { <| false <] } ( result := 1 | skip ) done /* warning: vacuous "left side" */
      elseThen |_ skip _| elseElse |_ skip _| end
    done
  meth of_the_idle_side (|) : (int | int)
  = While result < 1 | false . true | [> result < 0 |> do
      While result < 1 | false . true | false do invariant { [> result = 77 |> } ( result := 1 | skip ) done /* warning: vacuous "right side" */
    done
  meth after_a_split (|) : (int | int)
  = While result < 1 | false . true | false do
      IfR false then ( result := 1 | skip )
      else ( assert { false }; result := 1 | skip ) end /* warning: vacuous "left side" */
    done
  meth checked (|) : (int | int)
  = While result < 1 | false . true | false do
      WhileL result < 1 do invariant { <| result <= 1 <] } ( result := 1 | skip ) done
    done
end
