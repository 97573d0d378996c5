interface I =
  import theory Factors
end
