# Makes text files part of the programs.

# cvm_embed(NAME FOLDER SOURCE) writes NAME.inc, for SOURCE to include: a row {"path", "text"} for each file
# under FOLDER. See host/support/embedded_files.h.
function(cvm_embed name folder source)
  set(output ${PROJECT_BINARY_DIR}/embedded)
  file(GLOB_RECURSE paths CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_SOURCE_DIR}/${folder}/*)
  set(rows "")
  foreach(path IN LISTS paths)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/${path})
    file(READ ${PROJECT_SOURCE_DIR}/${folder}/${path} text)
    string(APPEND rows "{\"${path}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output}/${name}.inc CONTENT "@rows@" @ONLY)
  set_source_files_properties(${source} PROPERTIES INCLUDE_DIRECTORIES ${output})
endfunction()
