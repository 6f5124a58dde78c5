# The tests: one Catch2 program from every file in unit/, the Cadence programs, and the command lines.

find_package(Catch2 REQUIRED)
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
if(TARGET Catch2::Catch2WithMain)
  set(catch_library Catch2::Catch2WithMain)
else()
  # Some packages of version 2 hold only the header.
  file(CONFIGURE OUTPUT catch_main.cpp CONTENT "#define CATCH_CONFIG_MAIN\n#include <catch2/catch.hpp>\n")
  list(APPEND unit_sources ${CMAKE_CURRENT_BINARY_DIR}/catch_main.cpp)
  set(catch_library Catch2::Catch2)
endif()

set(fuzz_targets fuzz/targets.cpp fuzz/record_target.cpp)
add_executable(unit_tests ${unit_sources} ${fuzz_targets} fuzz/mutation.cpp fuzz/splicing.cpp)
target_link_libraries(unit_tests PRIVATE cvm_embedding ${catch_library})
target_compile_definitions(unit_tests PRIVATE CVM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Optimising the tests themselves takes far longer than it saves.
target_compile_options(unit_tests PRIVATE -O0)

if(CVM_SANITIZE MATCHES "fuzzer")
  foreach(target Source Bytecode Json Record)
    string(TOLOWER fuzz_${target} fuzzer)
    add_executable(${fuzzer} fuzz/entry.cpp ${fuzz_targets})
    target_compile_definitions(${fuzzer} PRIVATE CVM_FUZZ_TARGET=fuzz${target} CVM_FUZZ_SEEDS=seedsOf${target}
                               CVM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(${fuzzer} PRIVATE cvm_host -fsanitize=fuzzer)
  endforeach()
  target_sources(fuzz_bytecode PRIVATE fuzz/bytecode_mutator.cpp fuzz/mutation.cpp fuzz/splicing.cpp)
endif()

set(programs ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
add_test(NAME unit COMMAND unit_tests)
set(run_programs Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/run_programs.py --bin ${programs})
add_test(NAME programs COMMAND ${run_programs})
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.cdc)
add_test(NAME examples COMMAND ${run_programs} ${examples})
add_test(NAME generated
         COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/generator/differential.py --bin ${programs})

file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(path ${cli_tests})
  get_filename_component(module ${path} NAME_WE)
  string(REPLACE "test_" "cli/" name ${module})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "CVM_BIN=${programs};CVM_SANITIZE=${CVM_SANITIZE}")
endforeach()
