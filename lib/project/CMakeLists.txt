shaderbake_component(project USES verdict frontend jme assembly dolphin iris plain permute cache bake report TEST_USES harness)

set(library ${PROJECT_SOURCE_DIR}/shadernodes)
file(GLOB_RECURSE files CONFIGURE_DEPENDS ${library}/*)
add_custom_command(
    OUTPUT builtin_files.cpp
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${library} -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
    DEPENDS ${files} embed.cmake
    VERBATIM)
target_sources(shaderbake_project PRIVATE builtin_files.cpp)
set_source_files_properties(builtin_files.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(SHADERBAKE_TESTS)
    add_test(NAME schemas COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/schemas_test.sh $<TARGET_FILE:shaderbake> ${PROJECT_SOURCE_DIR})
    set_tests_properties(schemas PROPERTIES SKIP_RETURN_CODE 77)
    if(WIN32)
        # The script needs POSIX paths and tools.
        set_tests_properties(schemas PROPERTIES DISABLED ON)
    endif()
endif()
