/* Nothing lets the right side go on alone once the left has stopped. */
interface I = end
module M : I = end
bimodule B (M | M) =
  meth run (h: int | h: int) : (int | int)
    requires { Both (h >= 0) }
  = While result < h | result < h . [< result <] >= [> h >] | [> False |> do /* fails: alignment */
      |_ result := result + 1 _|;
    done;
end
