/* A one-sided step would run the other side's guard once too often, so such a guard may not call a method. */
interface I = public n: int end
module M : I = meth tick () : bool effects { rw n } = n := n + 1; end
bimodule B (M | M) =
  meth run (|) : (int | int)
  = While result < 3 | tick() . <| true <] | [> false |> do /* error: type "alignment guards" */
      ( result := result + 1 | skip );
    done;
end
