# The interpreter's integers are unbounded.
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)
target_link_libraries(whyrel_frontend PUBLIC "${GMPXX_LIBRARY}" "${GMP_LIBRARY}")
