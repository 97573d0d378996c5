find_library(Z3_LIBRARY z3 REQUIRED)
find_library(CVC5_LIBRARY cvc5 REQUIRED)
find_library(XXHASH_LIBRARY xxhash REQUIRED)
find_package(Threads REQUIRED)

whyrel_library(whyrel_smt "${Z3_LIBRARY}" "${CVC5_LIBRARY}" "${XXHASH_LIBRARY}" Threads::Threads)
