/* Both sides see one unknown reference outside their arrays, and yet its partner may be another. */
module M = class K { length: int; slots: K array } end
bimodule B (M | M) =
  lemma own_partner : forall a: K, x: K | a: K, y: K, z: K. /* fails: lemma */
    <| a[-1] = x /\ forall b: K array. length(b) = 0 -> get(b, -1) = x <] -> [> get(make(0, y), -1) = y |> ->
    x =:= z -> [> y = z |>
end
