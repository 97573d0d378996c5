# Settings for all code that is not generated.
add_library(whyrel_settings INTERFACE)
target_include_directories(whyrel_settings INTERFACE "${PROJECT_SOURCE_DIR}")
target_link_libraries(whyrel_settings INTERFACE fmt::fmt)
# Aggregates are built with designated initialisers that leave defaulted members out.
target_compile_options(whyrel_settings INTERFACE -Wall -Wextra -Wpedantic -Werror -Wno-missing-field-initializers)

# Builds every source file below the current folder, except main.cpp, into the static library `name`.
function(whyrel_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC whyrel_settings ${ARGN})
endfunction()
