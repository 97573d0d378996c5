interface I =
  import theory Contract_forms
end
