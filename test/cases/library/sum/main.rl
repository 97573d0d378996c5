interface I =
  import theory Sums
end
