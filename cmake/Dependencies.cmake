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

cvm_system_library(gmp gmp.h)
cvm_system_library(utf8proc utf8proc.h)
cvm_system_library(xxhash xxhash.h)
