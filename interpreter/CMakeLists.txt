whyrel_library(whyrel_interpreter whyrel_frontend "${GMPXX_LIBRARY}" "${GMP_LIBRARY}")
