interface I =
  import theory Recursion
end
