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

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CCACHE}")
endif()

find_package(fmt REQUIRED)
include(cmake/Targets.cmake)
include(cmake/Antlr.cmake)

add_subdirectory(smt)
add_subdirectory(vcgen)
add_subdirectory(frontend)
add_subdirectory(driver)
include(cmake/Package.cmake)

if(WHYREL_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
