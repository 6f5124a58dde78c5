# What bench/transactions runs. Build it with `cmake --build build --target ledger_benchmark`.

add_executable(ledger_benchmark EXCLUDE_FROM_ALL main.cpp)
target_link_libraries(ledger_benchmark PRIVATE cvm_host)
cvm_link_as_program(ledger_benchmark)
target_compile_definitions(ledger_benchmark PRIVATE CVM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
