# What bench/sequences runs. Build it with `cmake --build build --target count_steps`.

add_executable(count_steps EXCLUDE_FROM_ALL main.cpp)
target_link_libraries(count_steps PRIVATE cvm_host)

