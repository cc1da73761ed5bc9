add_executable(benchmarks evaluation_benchmark.cc)
target_link_libraries(benchmarks PRIVATE steelyard_study benchmark::benchmark)
set_target_properties(benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
