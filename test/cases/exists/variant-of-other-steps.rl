/* flags: --all-exists */
/* Where the right side cannot step alone, a variant is of every iteration. */
module M = end
bimodule B (M | M) =
  meth lockstep (|) : (int | int) = While true | true do variant { [0] } |_ skip _| done /* fails: variant */
  meth left (|) : (int | int) = WhileL true do variant { [0] } |_ skip _| done /* fails: variant */
  meth left_steps (|) : (int | int)
  = While true | false . <| true <] | [> false |> do variant { [0] } |_ skip _| done /* fails: variant */
  meth right_steps (n: int | n: int) : (int | int)
  = While n > 0 | n > 0 . <| true <] | [> true |> do variant { [> n >] } |_ n := n - 1 _| done
end
