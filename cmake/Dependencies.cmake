# Libraries from the system's packages.

option(CVM_STATIC_PROGRAMS "Link libraries into cdcc and cvm, since each shared one slows every start" ON)
option(CVM_SHARED_GMP "Leave GMP shared even so, which lets the users of a package replace it, as the LGPL asks" OFF)

# Declares cvm::NAME for the programs, and adds NAME to `system_libraries` for libcvm, which uses the shared ones.
function(cvm_system_library name header)
  find_path(CVM_${name}_INCLUDE ${header} REQUIRED)
  find_library(CVM_${name}_SHARED ${name} REQUIRED)
  find_library(CVM_${name}_ARCHIVE lib${name}.a)
  set(location ${CVM_${name}_SHARED})
  if(CVM_STATIC_PROGRAMS AND CVM_${name}_ARCHIVE AND NOT (name STREQUAL "gmp" AND CVM_SHARED_GMP))
    set(location ${CVM_${name}_ARCHIVE})
  endif()
  add_library(cvm::${name} UNKNOWN IMPORTED)
  set_target_properties(cvm::${name} PROPERTIES
    IMPORTED_LOCATION ${location}
    INTERFACE_INCLUDE_DIRECTORIES ${CVM_${name}_INCLUDE})
  set(system_libraries ${system_libraries} ${name} PARENT_SCOPE)
endfunction()

# Loading and relocating shared libraries takes longer than most runs do.
function(cvm_link_as_program target)
  if(CVM_STATIC_PROGRAMS AND NOT CVM_SANITIZE)
    target_link_options(${target} PRIVATE -static-libstdc++ -static-libgcc -no-pie LINKER:--gc-sections,--as-needed)
  endif()
endfunction()

# A library that is loaded when it is first needed, so that the build uses only its headers.
function(cvm_loaded_library name header)
  find_path(CVM_${name}_INCLUDE ${header} REQUIRED)
  add_library(cvm::${name} INTERFACE IMPORTED)
  target_include_directories(cvm::${name} INTERFACE ${CVM_${name}_INCLUDE})
  target_link_libraries(cvm::${name} INTERFACE ${CMAKE_DL_LIBS})
endfunction()

find_package(Threads REQUIRED)

set(system_libraries)
cvm_system_library(gmp gmp.h)
cvm_system_library(utf8proc utf8proc.h)
cvm_system_library(xxhash xxhash.h)
cvm_system_library(sqlite3 sqlite3.h)
target_link_libraries(cvm::sqlite3 INTERFACE ${CMAKE_DL_LIBS})

cvm_loaded_library(openssl openssl/core_names.h)
cvm_loaded_library(curl curl/curl.h)
if(CVM_PROGRAMS)
  cvm_loaded_library(libedit histedit.h)
endif()
