interface I =
  import theory Groups
end
