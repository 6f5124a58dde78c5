# Read by find_package(cvm). Gives cvm::cvm, the shared library, and cvm::cvm_static.
include("${CMAKE_CURRENT_LIST_DIR}/cvmTargets.cmake")
