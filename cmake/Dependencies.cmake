# Libraries from the system's packages. Archives are preferred, because each shared library
# adds to the start-up time of every run.

function(cvm_system_library name header)
  find_path(CVM_${name}_INCLUDE ${header} REQUIRED)
  find_library(CVM_${name}_LIBRARY NAMES lib${name}.a ${name} REQUIRED)
  add_library(cvm::${name} UNKNOWN IMPORTED)
  set_target_properties(cvm::${name} PROPERTIES
    IMPORTED_LOCATION ${CVM_${name}_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${CVM_${name}_INCLUDE})
endfunction()

# A library that is loaded when it is first needed, so that the build uses only its headers.
function(cvm_loaded_library name header)
  find_path(CVM_${name}_INCLUDE ${header} REQUIRED)
  add_library(cvm::${name} INTERFACE IMPORTED)
  target_include_directories(cvm::${name} INTERFACE ${CVM_${name}_INCLUDE})
  target_link_libraries(cvm::${name} INTERFACE ${CMAKE_DL_LIBS})
endfunction()

find_package(Threads REQUIRED)

cvm_system_library(gmp gmp.h)
cvm_system_library(utf8proc utf8proc.h)
cvm_system_library(xxhash xxhash.h)
cvm_system_library(sqlite3 sqlite3.h)
target_link_libraries(cvm::sqlite3 INTERFACE ${CMAKE_DL_LIBS})

cvm_loaded_library(openssl openssl/core_names.h)
cvm_loaded_library(libedit histedit.h)
