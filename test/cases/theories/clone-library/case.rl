interface I =
  import theory Clone_library
end
