interface I =
  import theory Clone_lemmas
end
