whyrel_library(whyrel_smt)
