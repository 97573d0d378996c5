interface I =
  import theory Invariants
end
