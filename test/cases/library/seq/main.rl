interface I =
  import theory Sequences
end
