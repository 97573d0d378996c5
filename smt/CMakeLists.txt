find_library(Z3_LIBRARY z3 REQUIRED)
find_library(CVC5_LIBRARY cvc5 REQUIRED)
find_library(XXHASH_LIBRARY xxhash REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)
find_package(Threads REQUIRED)

whyrel_library(whyrel_smt "${Z3_LIBRARY}" "${CVC5_LIBRARY}" "${XXHASH_LIBRARY}" "${GMPXX_LIBRARY}" "${GMP_LIBRARY}" Threads::Threads)
