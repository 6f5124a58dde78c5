# The tests. Every file in unit/ is part of one program, which uses Catch2 version 2 or 3.

find_package(Catch2 REQUIRED)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit_tests ${unit_sources})
target_link_libraries(unit_tests PRIVATE cvm_host Catch2::Catch2WithMain)
target_compile_definitions(unit_tests PRIVATE CVM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Optimising the tests themselves takes far longer than it saves.
target_compile_options(unit_tests PRIVATE -O0)
add_test(NAME unit COMMAND unit_tests)
