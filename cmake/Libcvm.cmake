# libcvm, shared (cvm::cvm) and static (cvm::cvm_static).
#
# Both are made from one object, in which all that the C API needs is already linked and only `cvm_*` is global.
# To a project that uses them they are C libraries, and bring none of our settings with them.

set(abi_version 0)  # Changes only if a promise of cvm.h is broken.
target_compile_definitions(cvm_embedding PRIVATE CVM_VERSION="${PROJECT_VERSION}")

# Of the linkers, only GNU's can dissolve the groups of inline functions, which a later link would otherwise merge
# with its own and so take away from under their local names.
find_program(CVM_GNU_LD NAMES ld.bfd ld REQUIRED)
set(parts cvm_host cvm_compiler cvm_stdlib cvm_vm cvm_bytecode cvm_runtime ${native_library})
list(TRANSFORM parts REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE archives)
set(object ${PROJECT_BINARY_DIR}/cvm.o)
add_custom_command(OUTPUT ${object}
  COMMAND ${CVM_GNU_LD} --relocatable --force-group-allocation -o ${object}
          --whole-archive $<TARGET_FILE:cvm_embedding> --no-whole-archive --start-group ${archives} --end-group
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=cvm_* ${object}
  DEPENDS cvm_embedding ${parts}
  COMMENT "Linking the object of libcvm" VERBATIM)
add_custom_target(cvm_object DEPENDS ${object})

set(runtime_libraries ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER runtime_libraries INCLUDE REGEX "^(std)?c\\+\\+$")
list(APPEND runtime_libraries m pthread ${CMAKE_DL_LIBS})

add_library(cvm_shared SHARED ${object})
add_library(cvm_static STATIC ${object})
foreach(library cvm_shared cvm_static)
  add_dependencies(${library} cvm_object)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME cvm LINKER_LANGUAGE C)
  if(PROJECT_IS_TOP_LEVEL)
    set_target_properties(${library} PROPERTIES LIBRARY_OUTPUT_DIRECTORY lib ARCHIVE_OUTPUT_DIRECTORY lib)
  endif()
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  foreach(name IN LISTS system_libraries)
    target_link_libraries(${library} PRIVATE $<BUILD_INTERFACE:${CVM_${name}_SHARED}> $<INSTALL_INTERFACE:${name}>)
  endforeach()
  target_link_libraries(${library} PRIVATE ${runtime_libraries})
endforeach()

set(version_script ${PROJECT_SOURCE_DIR}/host/embedding/exports.map)
set_target_properties(cvm_shared PROPERTIES
  EXPORT_NAME cvm VERSION ${PROJECT_VERSION} SOVERSION ${abi_version} LINK_DEPENDS ${version_script})
target_link_options(cvm_shared PRIVATE LINKER:--version-script=${version_script},--as-needed,--gc-sections)
if(NOT CVM_SANITIZE AND PROJECT_IS_TOP_LEVEL)
  target_link_options(cvm_shared PRIVATE LINKER:--no-undefined)
endif()

add_library(cvm::cvm ALIAS cvm_shared)
add_library(cvm::cvm_static ALIAS cvm_static)
