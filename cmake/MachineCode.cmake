# Finds out whether this build can make machine code. If so, it names the folder of the code generator in
# `native_folder`, and asmjit in `native_library`.

option(CVM_MACHINE_CODE "Compile hot functions to machine code, where that is possible" ON)

find_path(CVM_asmjit_INCLUDE asmjit/x86.h)
find_library(CVM_asmjit_ARCHIVE libasmjit.a)

if(NOT CVM_MACHINE_CODE)
  set(obstacle "CVM_MACHINE_CODE is off")
elseif(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" OR NOT CMAKE_SIZEOF_VOID_P EQUAL 8)
  set(obstacle "there is no code generator for ${CMAKE_SYSTEM_PROCESSOR}")
elseif(NOT CVM_asmjit_INCLUDE OR NOT CVM_asmjit_ARCHIVE)
  set(obstacle "asmjit was not found")
else()
  # Its interface changes from year to year.
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_INCLUDES ${CVM_asmjit_INCLUDE})
  set(CMAKE_REQUIRED_DEFINITIONS -DASMJIT_STATIC)
  set(CMAKE_REQUIRED_LIBRARIES ${CVM_asmjit_ARCHIVE} Threads::Threads)
  check_cxx_source_compiles("
    #include <asmjit/x86.h>
    int main() {
      asmjit::CodeHolder code;
      asmjit::x86::Assembler assembler;
      assembler.j(asmjit::x86::negateCond(asmjit::x86::CondCode::kO), assembler.newLabel());
      return static_cast<int>(code.resolveUnresolvedLinks());
    }" CVM_ASMJIT_FITS)
  if(NOT CVM_ASMJIT_FITS)
    set(obstacle "this version of asmjit has another interface than that of 2022")
  endif()
endif()

if(obstacle)
  message(NOTICE "cvm is built with the interpreter alone: ${obstacle}.")
  return()
endif()

# Debian's archive is compiled for programs, and reaches `stderr` in a way that a shared library cannot. So our copy
# has a variable of piece.cpp in its place. It also has no GNU unique symbols, which libcvm could not hide.
set(archive ${PROJECT_BINARY_DIR}/libasmjit.a)
if(${CVM_asmjit_ARCHIVE} IS_NEWER_THAN ${archive})
  execute_process(COMMAND ${CMAKE_OBJCOPY} --redefine-sym stderr=kAsmjitErrorStream
                          --wildcard --weaken-symbol=_ZZN*asmjit* ${CVM_asmjit_ARCHIVE} ${archive}
                  COMMAND_ERROR_IS_FATAL ANY)
endif()

add_library(cvm::asmjit STATIC IMPORTED)
set_target_properties(cvm::asmjit PROPERTIES
  IMPORTED_LOCATION ${archive}
  INTERFACE_INCLUDE_DIRECTORIES ${CVM_asmjit_INCLUDE})
set(native_folder vm/native/x64)
set(native_library cvm::asmjit)
set_source_files_properties(vm/native/no_backend.cpp PROPERTIES HEADER_FILE_ONLY ON)
