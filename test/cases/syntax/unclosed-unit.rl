module M =
  meth a() = skip /* error: syntax "the end of the file" */
