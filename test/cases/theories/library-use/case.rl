interface I =
  import theory Library_use
end
