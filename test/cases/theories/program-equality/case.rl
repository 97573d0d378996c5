interface I =
  import theory Program_equality
end
