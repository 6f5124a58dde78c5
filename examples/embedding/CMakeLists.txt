# A project of its own. It uses an installed cvm, or builds one if -DCVM_REPOSITORY names a git URL.
cmake_minimum_required(VERSION 3.22)
project(greet LANGUAGES C)

if(CVM_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(cvm GIT_REPOSITORY ${CVM_REPOSITORY} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(cvm)
else()
  find_package(cvm 0.1 REQUIRED)
endif()

add_executable(greet greet.c)
target_link_libraries(greet PRIVATE cvm::cvm)

add_executable(greet_static greet.c)
target_link_libraries(greet_static PRIVATE cvm::cvm_static)
