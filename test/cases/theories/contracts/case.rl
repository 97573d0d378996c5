interface I =
  import theory Contracts
end
