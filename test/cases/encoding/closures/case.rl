interface I =
  import theory Closures
end
