interface I =
  import theory Clone_axioms
end
