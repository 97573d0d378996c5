interface I =
  import theory Endless
  extern grow (int) : int
  lemma anything : grow(1) = 0 /* fails: lemma */
end
