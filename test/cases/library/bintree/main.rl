interface I =
  import theory Trees
end
