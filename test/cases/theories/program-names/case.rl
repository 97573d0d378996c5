interface I =
  import theory Program_names
  extern f (int) : int
  lemma of_logic : f(1) = 1
end
