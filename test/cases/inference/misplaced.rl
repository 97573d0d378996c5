module M =
  meth unary() = auto /* error: type "only the body of a bimethod" */
  meth declared()
  meth defined() = skip
end
module N =
  meth declared() = skip
end
bimodule B (M | N) =
  meth declared() = auto /* error: type "`M` has no method `declared` with a body" */
  meth defined() = auto /* error: type "`N` has no method `defined` with a body" */
end
