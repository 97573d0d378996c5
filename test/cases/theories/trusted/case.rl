interface I =
  import theory Trusted
  /* flags: --trust-theories */
  extern count (int) : int
  lemma unfolds : count(1) = 1
end
