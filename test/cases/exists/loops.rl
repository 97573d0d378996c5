/* flags: --all-exists */
/* Every right-only iteration lowers a variant. */
interface I = end
module M : I = end
bimodule B (M | M) =
  meth left_may_spin (|) : (int | int) = ( while true do skip; done | skip );
  meth lockstep (n: int | n: int) : (int | int) requires { Agree n } = While n > 0 | n > 0 . do |_ skip _|; done;
  meth unary (| n: int) : (int | int) = ( skip | while n > 0 do variant { n } n := n - 1; done );
  meth unary_spins (| n: int) : (int | int) = ( skip | while n > 0 do skip; done ); /* fails: termination */
  meth never_runs (|) : (int | int) = WhileR result > 0 do ( skip | skip ); done;
  meth spins (| n: int) : (int | int) = WhileR n > 0 do ( skip | n := n - 1 ); done; /* fails: termination */
  meth stalls (| n: int) : (int | int)
  = WhileR n > 0 do
      variant { [> n >] } /* fails: variant */
      ( skip | n := n + 1 );
    done;
  meth right_step (| n: int) : (int | int)
  = While false | n > 0 . <| false <] | [> true |> do |_ skip _|; done; /* fails: termination */
  meth nested_in_step (n: int | n: int) : (int | int) requires { Agree n }
  = While false | result = 0 . <| false <] | [> true |> do
      invariant { [> 0 <= result |> } variant { [> 1 - result >] }
      While n > 0 | n > 0 . do |_ skip _|; done; /* fails: termination */
      |_ result := 1 _|;
    done;
end
