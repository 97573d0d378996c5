interface I =
  import theory Folds
end
