/* The axiom bears on `d` through an arm of `h` that only one of its uses takes. */
module M =
  import theory Positive
  extern d () : int
  meth m () : int ensures { result > 0 } = result := d()
end
