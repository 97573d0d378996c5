interface I =
  import theory Unused_modules
end
