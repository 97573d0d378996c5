cmake_minimum_required(VERSION 3.25)
project(whyrel VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "A verifier for relational properties of pointer programs")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(WHYREL_TESTS "Build the tests" ON)
option(WHYREL_UNITY "Compile the sources of each folder as one batch" ON)
option(WHYREL_FUZZ "Link the fuzz targets, and build everything with sanitizers. Needs Clang." OFF)

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CCACHE}")
endif()

find_package(fmt REQUIRED)
include(cmake/Targets.cmake)
include(cmake/Antlr.cmake)

if(WHYREL_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=undefined -O2
                      -gline-tables-only)
  add_link_options(-fsanitize=address,undefined)
  # Clang 19 warns of a deprecated function within libstdc++ 12's own stable_sort.
  add_compile_options(-Wno-deprecated-declarations)
endif()

add_subdirectory(smt)
add_subdirectory(vcgen)
add_subdirectory(frontend)
add_subdirectory(interpreter)
add_subdirectory(explain)
add_subdirectory(driver)
include(cmake/Package.cmake)

if(WHYREL_TESTS OR WHYREL_FUZZ)
  add_subdirectory(test/fuzz)
endif()
if(WHYREL_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
