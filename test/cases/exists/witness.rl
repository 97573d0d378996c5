/* flags: --all-exists */
/* `HavocR` needs a well-formed value that meets its condition. */
interface I = class K { f: int; } public g: int predicate big () = g > 5 end
module M : I = end
bimodule B (M | M) =
  meth matches (|) : (int | int) ensures { Agree result } = ( havoc result | skip ); HavocR result { Agree result };
  meth too_early (|) : (int | int)
    ensures { Agree result } /* fails: postcondition */
  = HavocR result { Agree result }; ( havoc result | skip );
  meth plain_havoc (|) : (int | int)
    ensures { Agree result } /* fails: postcondition */
  = |_ havoc result _|;
  meth no_object (|) : (K? | K?) = HavocR result { [> result <> null |> }; /* fails: witness */
  meth an_object (| x: K) : (K? | K?) = HavocR result { [> result <> null |> };
  meth no_partner (x: K |) : (K? | K?) = HavocR result { x =:= result }; /* fails: witness */
  meth no_region (|) : (rgn | rgn) = HavocR result { [> ~ (result subset alloc union {null}) |> }; /* fails: witness */
  meth parameter (| x: int) : (int | int) = HavocR x { [> x = old(x) + 1 |> };
  meth global (|) : (int | int) ensures { [> g > 5 |> } = HavocR g { [> big() |> };
  meth through_predicate (|) : (int | int) requires { [> big() |> }
  = HavocR g { [> big() /\ g < 0 |> }; /* fails: witness */
  meth left_is_not_chosen (|) : (int | int) = HavocR g { Both big() }; /* fails: witness */
  meth needs_effect (|) : (int | int) effects { rd g | rd g } = HavocR g { [> big() |> }; /* fails: write-effect */
  meth in_right_step (|) : (int | int) ensures { [> result = 1 |> }
  = While false | result = 0 . <| false <] | [> true |> do
      invariant { [> 0 <= result <= 1 |> } variant { [> 1 - result >] }
      HavocR result { [> result = 1 |> };
    done;
end
