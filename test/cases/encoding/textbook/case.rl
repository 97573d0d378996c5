interface I =
  import theory Textbook
end
