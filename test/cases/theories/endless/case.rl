interface I =
  import theory Endless
  extern same (int) : int
  lemma nothing_follows : same(0) = 7 /* fails: lemma */
end
