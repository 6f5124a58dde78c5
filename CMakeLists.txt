cmake_minimum_required(VERSION 3.22)
project(cvm VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A bytecode compiler and register virtual machine for Cadence")

include(CMakeDependentOption)
option(CVM_PROGRAMS "Build cdcc and cvm, and not only libcvm" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(CVM_TESTS "Build the tests" ON "PROJECT_IS_TOP_LEVEL;CVM_PROGRAMS" OFF)
option(CVM_INSTALL "Add the rules for installing" ${PROJECT_IS_TOP_LEVEL})

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/MachineCode.cmake)
include(cmake/Embed.cmake)

# The link lines are the architecture: a library may include only what it links.
cvm_library(runtime  FOLDERS runtime     RECURSE LINKS cvm::gmp cvm::utf8proc cvm::xxhash)
cvm_library(bytecode FOLDERS vm/bytecode RECURSE LINKS cvm_runtime)
cvm_library(vm       FOLDERS vm vm/loader vm/interpreter vm/native ${native_folder}
            LINKS cvm_bytecode ${native_library})
cvm_library(compiler FOLDERS compiler    RECURSE LINKS cvm_bytecode)
cvm_library(stdlib   FOLDERS stdlib      RECURSE LINKS cvm_vm cvm::openssl)
cvm_library(host     FOLDERS host        RECURSE EXCEPT host/embedding
            LINKS cvm_compiler cvm_stdlib cvm::sqlite3 cvm::curl Threads::Threads)
cvm_library(embedding FOLDERS host/embedding LINKS cvm_host)
cvm_embed(chain_programs host/system/cadence host/system/own_programs.cpp)
cvm_embed(test_libraries host/testing/cadence host/testing/test_libraries.cpp)
cvm_embed(system_pins host/dependencies/pins host/dependencies/system_pins.cpp)
include(cmake/Libcvm.cmake)

if(CVM_PROGRAMS)
  add_subdirectory(tools)
endif()
if(CVM_INSTALL)
  add_subdirectory(packaging)
endif()

if(CVM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(bench/micro)
  add_subdirectory(bench/ledger)
  add_subdirectory(bench/steps)
endif()
