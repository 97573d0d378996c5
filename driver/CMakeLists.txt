find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)

whyrel_library(whyrel_driver whyrel_infer)
target_link_libraries(whyrel_driver PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json spdlog::spdlog)
target_compile_definitions(whyrel_driver PRIVATE WHYREL_VERSION="${PROJECT_VERSION}")
# A run spends next to no time in this code, and its libraries are slow to optimise.
target_compile_options(whyrel_driver PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(whyrel main.cpp)
# Z3 and the generator spend a fifth of their time in the C library's allocator. The sanitizers bring their own.
if(NOT WHYREL_FUZZ)
  find_library(MIMALLOC_LIBRARY mimalloc REQUIRED)
  target_link_libraries(whyrel PRIVATE -Wl,--push-state,--no-as-needed "${MIMALLOC_LIBRARY}" -Wl,--pop-state)
endif()
target_link_libraries(whyrel PRIVATE whyrel_driver)
