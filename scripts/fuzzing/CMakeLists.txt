# Only scripts/fuzz builds this, with clang.
add_executable(fuzz_material EXCLUDE_FROM_ALL material.cpp)
target_link_libraries(fuzz_material PRIVATE shaderbake_jme shaderbake_bake)
target_link_options(fuzz_material PRIVATE -fsanitize=fuzzer)
set_target_properties(fuzz_material PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
