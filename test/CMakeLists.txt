find_package(Catch2 2 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(rapidcheck REQUIRED)

add_library(whyrel_test_main STATIC main.cpp)
target_link_libraries(whyrel_test_main PUBLIC Catch2::Catch2 whyrel_settings)
target_compile_options(whyrel_test_main PRIVATE -O0)

# Builds the sources below test/<folder> into the test program <folder>_tests.
function(whyrel_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE whyrel_test_main ${ARGN})
  target_compile_definitions(${folder}_tests PRIVATE WHYREL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${folder}_tests PRIVATE -O0)
  add_test(NAME ${folder} COMMAND ${folder}_tests)
endfunction()

whyrel_tests(smt whyrel_smt)
whyrel_tests(vcgen whyrel_vcgen)
whyrel_tests(frontend whyrel_interpreter)
whyrel_tests(driver whyrel_driver nlohmann_json::nlohmann_json)
whyrel_tests(end_to_end whyrel_driver)
whyrel_tests(soundness whyrel_driver rapidcheck)

add_dependencies(driver_tests whyrel)
target_compile_definitions(driver_tests PRIVATE WHYREL_BINARY="$<TARGET_FILE:whyrel>")
# Its long mode spends much of its time in its own code.
target_compile_options(soundness_tests PRIVATE -O1)
