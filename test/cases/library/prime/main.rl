interface I =
  import theory Primes
end
