interface I =
  import theory Sets
end
