module M = end
bimodule B (M | M) =
  lemma l : let x | y = 1 in x =:= y /* error: syntax "one value for each name" */
end
