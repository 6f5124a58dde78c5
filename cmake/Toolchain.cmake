# Compiler settings shared by every target, and the function that declares a library.

option(CVM_WERROR "Treat warnings as errors" OFF)
option(CVM_PRECOMPILE "Precompile the standard headers, which shortens a first build, and do without ccache" OFF)
set(CVM_SANITIZE "" CACHE STRING "Sanitizers to build with, as in address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_program(CVM_CCACHE ccache)
if(CVM_CCACHE AND NOT CVM_PRECOMPILE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CVM_CCACHE})
endif()

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers $<$<BOOL:${CVM_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports overlaps that cannot happen in `"text" + std::string`.
  add_compile_options(-Wno-restrict -Wno-shadow -Wshadow=local)
endif()
if(CVM_SANITIZE)
  add_compile_options(-fsanitize=${CVM_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${CVM_SANITIZE})
  add_compile_definitions(CVM_SANITIZED)
endif()

if(CVM_PRECOMPILE)
  file(CONFIGURE OUTPUT standard_headers.cpp CONTENT "")
  add_library(cvm_standard_headers OBJECT ${PROJECT_BINARY_DIR}/standard_headers.cpp)
  target_precompile_headers(cvm_standard_headers PRIVATE ${CMAKE_CURRENT_LIST_DIR}/standard_headers.h)
endif()

function(cvm_precompile target)
  if(CVM_PRECOMPILE)
    target_precompile_headers(${target} REUSE_FROM cvm_standard_headers)
  endif()
endfunction()

# cvm_library(NAME FOLDERS dir... [RECURSE] LINKS target...) declares the static library cvm_NAME.
function(cvm_library name)
  cmake_parse_arguments(ARG "RECURSE" "" "FOLDERS;LINKS" ${ARGN})
  list(TRANSFORM ARG_FOLDERS APPEND "/*.cpp")
  if(ARG_RECURSE)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARG_FOLDERS})
  else()
    file(GLOB sources CONFIGURE_DEPENDS ${ARG_FOLDERS})
  endif()
  add_library(cvm_${name} STATIC ${sources})
  target_include_directories(cvm_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(cvm_${name} PUBLIC ${ARG_LINKS})
  cvm_precompile(cvm_${name})
endfunction()
