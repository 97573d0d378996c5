interface I =
  import theory Arithmetic
end
