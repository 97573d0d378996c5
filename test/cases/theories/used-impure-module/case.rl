interface I =
  import theory Used_impure_module
end
