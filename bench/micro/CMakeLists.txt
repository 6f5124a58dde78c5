# Benchmarks of the parts. Build them with `cmake --build build --target micro_benchmarks`.

find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(micro_benchmarks EXCLUDE_FROM_ALL ${sources})
target_link_libraries(micro_benchmarks PRIVATE cvm_host benchmark::benchmark)
