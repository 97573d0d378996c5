interface I =
  import theory Termination
end
