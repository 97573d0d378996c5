interface I =
  import theory Mismatch
  extern f (int) : bool /* error: type "has type `int -> int`" */
end
