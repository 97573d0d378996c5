whyrel_library(whyrel_vcgen whyrel_smt ALONE heap/values.cpp)
