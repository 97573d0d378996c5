interface I =
  import theory Clone_unused_axiom
  lemma absurd : 0 = 1 /* fails: lemma */
end
