interface I =
  import theory Orders
end
