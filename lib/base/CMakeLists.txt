find_package(nlohmann_json REQUIRED)

shaderbake_component(base USES platform LINKS nlohmann_json::nlohmann_json libzip::zip Threads::Threads)
target_link_libraries(shaderbake_base PUBLIC fmt::fmt)

if(TARGET base_test)
    add_executable(test_worker test_worker/main.cpp)
    target_link_libraries(test_worker PRIVATE shaderbake_base)
    _shaderbake_warnings(test_worker)
    add_dependencies(base_test test_worker)
    target_compile_definitions(base_test PRIVATE SHADERBAKE_TEST_WORKER="$<TARGET_FILE:test_worker>")
endif()
