whyrel_library(whyrel_frontend whyrel_vcgen)
include(theory/theory.cmake OPTIONAL)
include(interpreter/interpreter.cmake)
