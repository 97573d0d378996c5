# Settings for all code that is not generated.
add_library(whyrel_settings INTERFACE)
target_include_directories(whyrel_settings INTERFACE "${PROJECT_SOURCE_DIR}")
target_link_libraries(whyrel_settings INTERFACE fmt::fmt)
# The cache tells one build from another by this.
target_link_options(whyrel_settings INTERFACE -Wl,--build-id)
# Aggregates are built with designated initialisers that leave defaulted members out.
target_compile_options(whyrel_settings INTERFACE -Wall -Wextra -Wpedantic -Werror -Wno-missing-field-initializers)

# Most of a file's compile time goes to templates that its neighbours instantiate too. So the sources below each
# subfolder are compiled as one batch, and the names that they keep to themselves must differ. CMake's own unity files
# hold absolute paths, which would keep ccache from serving other checkouts.
function(whyrel_batches result sources)
  set(batches "")
  foreach(source IN LISTS sources)
    file(RELATIVE_PATH path "${PROJECT_SOURCE_DIR}" "${source}")
    string(REGEX MATCH "^[^/]+/([^/]+/)?" folder "${path}")
    string(MAKE_C_IDENTIFIER "${folder}batch" batch)
    list(APPEND batches "${batch}")
    string(APPEND ${batch}_text "#include \"${path}\"  // NOLINT(bugprone-suspicious-include)\n")
  endforeach()
  list(REMOVE_DUPLICATES batches)
  set(files "")
  foreach(batch IN LISTS batches)
    set(file "${PROJECT_BINARY_DIR}/batches/${batch}.cpp")
    file(CONFIGURE OUTPUT "${file}" CONTENT "${${batch}_text}" @ONLY)
    list(APPEND files "${file}")
  endforeach()
  set(${result} "${files}" PARENT_SCOPE)
endfunction()

# Builds every source file below the current folder, except main.cpp, into the static library `name`, which links the
# other arguments. The files after ALONE join no batch: their names clash with a neighbour's.
function(whyrel_library name)
  cmake_parse_arguments(PARSE_ARGV 1 library "" "" ALONE)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  if(WHYREL_UNITY)
    list(TRANSFORM library_ALONE PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")
    list(REMOVE_ITEM sources ${library_ALONE})
    # It is built only on request, and gives clang-tidy and editors a compile command for each file.
    add_library(${name}_files OBJECT EXCLUDE_FROM_ALL ${sources})
    foreach(property IN ITEMS LINK_LIBRARIES INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
      set_property(TARGET ${name}_files PROPERTY ${property} "$<TARGET_PROPERTY:${name},${property}>")
    endforeach()
    whyrel_batches(sources "${sources}")
    list(APPEND sources ${library_ALONE})
  endif()
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC whyrel_settings ${library_UNPARSED_ARGUMENTS})
endfunction()
