interface I =
  import theory Extensionality
end
