/* These defaults could put a dangling reference in a new object. */
module M =
  import theory Handles
  extern type handle with default = some_handle /* error: type "references of no class" */
  extern type group with default = somebody /* error: type "the empty region" */
end
