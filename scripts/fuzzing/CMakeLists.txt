# Only scripts/fuzz builds these, with clang.
foreach(fuzzer archive condition pack preprocessor)
    add_executable(fuzz_${fuzzer} EXCLUDE_FROM_ALL ${fuzzer}.cpp)
    target_link_libraries(fuzz_${fuzzer} PRIVATE shaderbake_project shaderbake_runtime)
    target_link_options(fuzz_${fuzzer} PRIVATE -fsanitize=fuzzer)
    set_target_properties(fuzz_${fuzzer} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()
