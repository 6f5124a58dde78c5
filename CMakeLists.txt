cmake_minimum_required(VERSION 3.22)
project(cvm VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A bytecode compiler and register virtual machine for Cadence")

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)

# The link lines are the architecture: a library may include only what it links.
cvm_library(runtime  FOLDERS runtime     RECURSE LINKS cvm::gmp cvm::utf8proc cvm::xxhash)
cvm_library(bytecode FOLDERS vm/bytecode RECURSE LINKS cvm_runtime)
cvm_library(vm       FOLDERS vm vm/loader vm/interpreter LINKS cvm_bytecode)
cvm_library(compiler FOLDERS compiler    RECURSE LINKS cvm_bytecode)
cvm_library(stdlib   FOLDERS stdlib      RECURSE LINKS cvm_vm cvm::openssl)
cvm_library(host     FOLDERS host        RECURSE LINKS cvm_compiler cvm_stdlib cvm::sqlite3 Threads::Threads)
include(cmake/EmbedCadence.cmake)

add_subdirectory(tools)

option(CVM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
if(CVM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(bench/micro)
  add_subdirectory(bench/ledger)
  add_subdirectory(bench/steps)
endif()
