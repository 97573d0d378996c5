interface I =
  import theory Edits
end
