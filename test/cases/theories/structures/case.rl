interface I =
  import theory Structures
end
