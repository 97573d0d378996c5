find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)
find_package(Threads REQUIRED)

whyrel_library(whyrel_driver whyrel_frontend)
target_link_libraries(whyrel_driver PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json spdlog::spdlog Threads::Threads)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS WHYREL_VERSION="${PROJECT_VERSION}")

add_executable(whyrel main.cpp)
target_link_libraries(whyrel PRIVATE whyrel_driver)
