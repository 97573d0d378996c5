# The interpreter's integers are unbounded.
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)

whyrel_library(whyrel_interpreter whyrel_frontend "${GMPXX_LIBRARY}" "${GMP_LIBRARY}")
