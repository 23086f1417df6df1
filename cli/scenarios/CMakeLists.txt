# Tests that need real processes: build tools, a web server, a shaderbake that keeps running.
set(scenarios depfile endurance farm released shared_cache watch)
if(SHADERBAKE_INSTALL)
    list(APPEND scenarios install)
endif()
foreach(scenario IN LISTS scenarios)
    add_test(NAME ${scenario}_scenario
        COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${scenario}.sh $<TARGET_FILE:shaderbake> ${PROJECT_BINARY_DIR})
    set_tests_properties(${scenario}_scenario PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77)
endforeach()

# One caller, built against today's runtime header and against that of each release.
function(_shaderbake_archive_reader version header_folder)
    set(target archive_reader-${version})
    add_executable(${target} archive_reader.cpp)
    target_include_directories(${target} PRIVATE ${header_folder})
    set_target_properties(${target} PROPERTIES CXX_STANDARD 17 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    target_compile_options(${target} PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)
    _shaderbake_warnings(${target})
endfunction()

_shaderbake_archive_reader(today ${PROJECT_SOURCE_DIR}/lib/runtime)
file(GLOB released_headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/testdata/released/*/shaderbake_runtime.h)
foreach(header IN LISTS released_headers)
    cmake_path(GET header PARENT_PATH folder)
    cmake_path(GET folder FILENAME version)
    _shaderbake_archive_reader(${version} ${folder})
endforeach()
