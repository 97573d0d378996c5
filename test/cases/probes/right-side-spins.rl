/* The right program never stops, so no run of it matches the left one. */
interface I = end /* flags: --all-exists */
module M : I = end
bimodule B (M | M) =
  meth run (|) : (int | int)
    ensures { Both (False) }
  = While result < 0 | result = 0 . <| False <] | [> result = 0 |> do
      invariant { Both (result = 0) }
      variant { [> 7 >] } /* fails: variant */
      |_ skip _|;
    done;
end
