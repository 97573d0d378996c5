interface I =
  import theory Sorting
end
