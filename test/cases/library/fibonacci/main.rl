interface I =
  import theory Rabbits
end
