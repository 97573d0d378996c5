interface I =
  import theory Powers
end
