# Tests that need real processes: build tools, a web server, a shaderbake that keeps running.

# _shaderbake_scenario(NAME SCRIPT [ARGUMENT...])
function(_shaderbake_scenario name script)
    add_test(NAME ${name}_scenario
        COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh $<TARGET_FILE:shaderbake> ${PROJECT_BINARY_DIR} ${ARGN})
    set_tests_properties(${name}_scenario PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77)
    if(WIN32)
        # The scripts need POSIX paths, signals and tools.
        set_tests_properties(${name}_scenario PROPERTIES DISABLED ON)
    endif()
endfunction()

foreach(scenario depfile endurance farm flaky_cache gradle jobs released shared_cache tools watch)
    _shaderbake_scenario(${scenario} ${scenario})
endforeach()
_shaderbake_scenario(cmake_make cmake_function make)
_shaderbake_scenario(cmake_ninja cmake_function ninja)
if(SHADERBAKE_INSTALL)
    _shaderbake_scenario(install install)
    _shaderbake_scenario(embedding embedding)
    _shaderbake_scenario(engine engine)
    _shaderbake_scenario(deb deb)
endif()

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
