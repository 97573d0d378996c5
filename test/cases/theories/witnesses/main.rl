/* flags: --all-exists */
interface I =
  import theory Choices
  extern type table with default = blank
  extern type keys with default = no_keys
  extern read (table, int) : int
  extern predicate has (int, keys)
end
module M : I = end
bimodule B (M | M) =
  meth a_table (| n: int) : (table | table) = HavocR result { [> forall k: int. read(result, k) = k + n |> };
  meth a_set (| s: keys, n: int) : (keys | keys)
  = HavocR result { [> has(n, result) /\ forall k: int. has(k, s) -> has(k, result) |> };
  meth no_set (|) : (keys | keys) = HavocR result { [> forall k: int. has(k, result) |> }; /* fails: witness */
end
