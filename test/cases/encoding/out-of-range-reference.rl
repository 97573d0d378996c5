/* The unknown reference outside an array says nothing of the other side. */
interface I = class K { f: int; g: K; } end
module M : I = class K { f: int; g: K; } end
bimodule B (M | M) =
lemma l : forall n: K?, x: K | n: K?, y: K, z: K. Both (n = null) -> <| get(make(0, n), 3) = x <] -> [> get(make(0, n), 3) = y |> -> x =:= z -> [> y = z |> /* fails: lemma */
end
