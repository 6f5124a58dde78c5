# What `cmake --install` installs, and the packages that CPack makes of it. No installed file names the prefix, so
# the tree can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS cvm_shared cvm_static EXPORT cvm INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ${PROJECT_SOURCE_DIR}/include/cvm.h TYPE INCLUDE)
install(FILES cvm.3 DESTINATION ${CMAKE_INSTALL_MANDIR}/man3)

# The CMake package.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/cvm)
install(EXPORT cvm FILE cvmTargets.cmake NAMESPACE cvm:: DESTINATION ${package_folder})
write_basic_package_version_file(cvmConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cvmConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/cvmConfigVersion.cmake DESTINATION ${package_folder})

# pkg-config.
file(RELATIVE_PATH include_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(dependencies ${system_libraries} ${runtime_libraries})
list(TRANSFORM dependencies PREPEND -l)
list(JOIN dependencies " " dependencies)
foreach(file cvm.pc cvm-static.pc)
  configure_file(${file}.in ${file} @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${file} DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

# The notices of the libraries whose code is inside ours, where the system has them in Debian's place.
install(FILES THIRD-PARTY.md TYPE DOC)
foreach(package libgmp-dev libutf8proc-dev libxxhash-dev libsqlite3-dev libfmt-dev nlohmann-json3-dev
    libasmjit-dev)
  if(EXISTS /usr/share/doc/${package}/copyright)
    file(REAL_PATH /usr/share/doc/${package}/copyright notice)
    install(FILES ${notice} DESTINATION ${CMAKE_INSTALL_DOCDIR}/third-party RENAME ${package}.txt)
  endif()
endforeach()

if(NOT CVM_PROGRAMS)
  return()
endif()

set(pages)
foreach(program cdcc cvm)
  set(page ${CMAKE_CURRENT_BINARY_DIR}/${program}.1)
  set(template ${CMAKE_CURRENT_SOURCE_DIR}/${program}.1.in)
  add_custom_command(OUTPUT ${page} DEPENDS ${program} ${template} make-manual-page
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/make-manual-page $<TARGET_FILE:${program}> ${template} ${page} VERBATIM)
  list(APPEND pages ${page})
  install(TARGETS ${program})
  install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${program})
endforeach()
add_custom_target(cvm_installables ALL DEPENDS ${pages} cvm_shared cvm_static)
install(FILES ${pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/editors TYPE DOC)

if(PROJECT_IS_TOP_LEVEL)
  include(Packages.cmake)
endif()
