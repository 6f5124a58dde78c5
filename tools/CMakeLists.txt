# The two programs.

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_library(cvm_cli STATIC ${cli_sources})
target_link_libraries(cvm_cli PUBLIC cvm_host)
target_compile_definitions(cvm_cli PRIVATE CVM_VERSION="${PROJECT_VERSION}")
cvm_unite(cvm_cli "${cli_sources}")

file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS cvm/*.cpp)
add_executable(cvm ${command_sources})
target_link_libraries(cvm PRIVATE cvm::libedit)
cvm_embed(project_template tools/cvm/template cvm/commands/init.cpp)
add_executable(cdcc cdcc/main.cpp)
if(NOT CVM_SANITIZE)
  target_sources(cdcc PRIVATE cdcc/small_blocks.cpp)
endif()

foreach(program cvm cdcc)
  target_link_libraries(${program} PRIVATE cvm_cli)
  cvm_link_as_program(${program})
endforeach()
