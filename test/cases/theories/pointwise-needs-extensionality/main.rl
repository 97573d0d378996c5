interface I =
  import theory Loose
end
