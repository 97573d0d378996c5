interface I =
  import theory Wrong
end
