interface I =
  import theory Divisors
end
