interface I =
  import theory Order
end
