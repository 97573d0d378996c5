interface I =
  import theory Clone_vals
end
