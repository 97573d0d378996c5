interface I =
  import theory Loops
  extern first (int) : int
  extern second (int) : int
  extern count (int) : int
  lemma admitted : count(1) = 1
  lemma withheld : first(0) = second(0) /* fails: lemma */
end
