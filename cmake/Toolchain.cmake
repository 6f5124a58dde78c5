# Compiler settings shared by every target, and the function that declares a library.

option(CVM_WERROR "Treat warnings as errors" OFF)
option(CVM_UNITY "Compile each folder as one unit: a first build takes a third of the time" ON)
set(CVM_SANITIZE "" CACHE STRING "Sanitizers to build with, as in address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
else()
  # The build type is the parent's to choose, but one that chooses none should not get a slow machine.
  add_compile_options("$<$<CONFIG:>:-O2;-DNDEBUG>")
  # libcvm is made from machine code.
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)
endif()

# The programs and libcvm share their objects. With every name hidden, such code is as fast as any other.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

find_program(CVM_CCACHE ccache)
if(CVM_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CVM_CCACHE})
endif()

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers $<$<BOOL:${CVM_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports overlaps that cannot happen in `"text" + std::string`.
  add_compile_options(-Wno-restrict -Wno-shadow -Wshadow=local)
  # A "unique" symbol could not be made local in libcvm.
  add_compile_options(-fno-gnu-unique)
endif()
if(CVM_SANITIZE)
  add_compile_options(-fsanitize=${CVM_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${CVM_SANITIZE})
  add_compile_definitions(CVM_SANITIZED)
endif()
if(CVM_SANITIZE MATCHES "fuzzer")
  # Watching every comparison took a third of a fuzzer's time, and our inputs are too structured to gain by it.
  add_compile_options(-fno-sanitize-coverage=trace-cmp)
endif()

# Most of the time that a small source takes goes on the standard headers, and one unit also lets the compiler
# inline between files. The built-ins and the scanners have file-local names that clash; the selections are
# large enough to be worth compiling in parallel.
function(cvm_unite target sources)
  if(NOT CVM_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source ${sources})
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    get_filename_component(folder ${path} DIRECTORY)
    if(NOT path MATCHES "^stdlib/|^vm/loader/select_|/superinstructions|/lexer|/type_argument_scanner")
      string(REPLACE "/" "_" group ${folder})
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

# cvm_library(NAME FOLDERS dir... [RECURSE [EXCEPT dir]] LINKS target...) declares the static library cvm_NAME.
function(cvm_library name)
  cmake_parse_arguments(ARG "RECURSE" "EXCEPT" "FOLDERS;LINKS" ${ARGN})
  list(TRANSFORM ARG_FOLDERS APPEND "/*.cpp")
  if(ARG_RECURSE)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARG_FOLDERS})
  else()
    file(GLOB sources CONFIGURE_DEPENDS ${ARG_FOLDERS})
  endif()
  if(ARG_EXCEPT)
    file(GLOB excepted ${ARG_EXCEPT}/*.cpp)
    list(REMOVE_ITEM sources ${excepted})
  endif()
  add_library(cvm_${name} STATIC ${sources})
  target_include_directories(cvm_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(cvm_${name} PUBLIC ${ARG_LINKS})
  cvm_unite(cvm_${name} "${sources}")
endfunction()
