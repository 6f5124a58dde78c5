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

find_package(Threads REQUIRED)

cvm_system_library(gmp gmp.h)
cvm_system_library(utf8proc utf8proc.h)
cvm_system_library(xxhash xxhash.h)
cvm_system_library(sqlite3 sqlite3.h)
target_link_libraries(cvm::sqlite3 INTERFACE ${CMAKE_DL_LIBS})

# OpenSSL is loaded when a program first needs it, so only its headers are used here.
find_path(CVM_openssl_INCLUDE openssl/core_names.h REQUIRED)
add_library(cvm::openssl INTERFACE IMPORTED)
target_include_directories(cvm::openssl INTERFACE ${CVM_openssl_INCLUDE})
target_link_libraries(cvm::openssl INTERFACE ${CMAKE_DL_LIBS})
