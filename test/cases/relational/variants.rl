/* Each iteration of a biprogram's loop lowers its variant, whichever sides move. */
module M = end
bimodule B (M | M) =
  meth both (|) : (int | int) = While true | true do variant { [-1] } |_ skip _| done /* fails: variant */
  meth left (|) : (int | int) = WhileL true do variant { [< result - 1 <] } |_ skip _| done /* fails: variant */
  meth right (|) : (int | int) = WhileR true do variant { [> result - 1 >] } |_ skip _| done /* fails: variant */
  meth lockstep (n: int | n: int) : (int | int) requires { Agree n }
  = While n > 0 | n > 0 do invariant { Agree n } variant { [> n >] } |_ n := n - 1 _| done
  meth one_sided (n: int | n: int) : (int | int)
  = WhileL n > 0 do variant { [< n <] } ( n := n - 1 | skip ) done;
    WhileR n > 0 do variant { [> n >] } ( skip | n := n - 1 ) done
  meth in_turn (n: int | n: int) : (int | int) requires { Both (n >= 0) }
  = While n > 0 | n > 0 . <| true <] | [> true |> do
      invariant { Both (n >= 0) } variant { [< n <] + [> n >] } |_ n := n - 1 _|
    done
  meth left_steps_stall (n: int | n: int) : (int | int) requires { Both (n >= 0) }
  = While n > 0 | n > 0 . <| true <] | [> true |> do
      invariant { Both (n >= 0) } variant { [> n >] } /* fails: variant "smaller" */
      ( skip | n := n - 1 )
    done
end
