interface I =
  import theory Notation
end
