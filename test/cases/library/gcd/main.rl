interface I =
  import theory Euclid
end
