# Turns each Cadence file of the test runner into a string literal, NAME.inc, for embedded.cpp to include.

set(embedded_folder ${PROJECT_BINARY_DIR}/embedded)
file(GLOB embedded_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/host/testing/cadence/*.cdc)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${embedded_sources})
foreach(source IN LISTS embedded_sources)
  cmake_path(GET source STEM name)
  file(READ ${source} text)
  file(CONFIGURE OUTPUT ${embedded_folder}/${name}.inc CONTENT "R\"cadence(@text@)cadence\"\n" @ONLY)
endforeach()
set_source_files_properties(host/testing/embedded.cpp PROPERTIES INCLUDE_DIRECTORIES ${embedded_folder})
