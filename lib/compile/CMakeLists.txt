find_package(SPIRV-Tools CONFIG REQUIRED)
find_package(SPIRV-Tools-opt CONFIG REQUIRED)
find_package(glslang CONFIG REQUIRED)
if(glslang_VERSION VERSION_LESS 13)
    # Debian's glslang 12 links this without looking for it.
    find_package(SPIRV-Tools-link CONFIG QUIET)
endif()

# SPIRV-Cross is four packages, which must be of one release. Its headers are included by their bare names: only the
# folder that its targets name has those, whereas <spirv_cross/...> would find the system's copy.
find_package(spirv_cross_core CONFIG REQUIRED)
foreach(part glsl msl hlsl)
    string(REPLACE spirv_cross_core spirv_cross_${part} spirv_cross_${part}_DIR ${spirv_cross_core_DIR})
    find_package(spirv_cross_${part} CONFIG REQUIRED NO_DEFAULT_PATH)
endforeach()

set(libraries glslang::SPIRV glslang::glslang glslang::glslang-default-resource-limits
    SPIRV-Tools-opt spirv-cross-msl spirv-cross-hlsl spirv-cross-glsl spirv-cross-core)
shaderbake_component(compile USES base glsl target program LINKS ${libraries} TEST_USES preview)
target_compile_definitions(shaderbake_compile PRIVATE SPV_ENABLE_UTILITY_CODE)
if(TARGET compile_test)
    target_link_libraries(compile_test PRIVATE spirv-cross-core)
endif()

# Version numbers do not tell these libraries apart, so their files are part of every cache key.
set(files)
foreach(library IN LISTS libraries ITEMS glslang::MachineIndependent SPIRV-Tools-static)
    if(TARGET ${library})
        list(APPEND files $<TARGET_FILE:${library}>)
    endif()
endforeach()
add_custom_command(
    OUTPUT linked_libraries.cpp
    COMMAND ${CMAKE_COMMAND} "-DLIBRARIES=${files}" -P ${CMAKE_CURRENT_SOURCE_DIR}/fingerprint.cmake
    DEPENDS ${files} fingerprint.cmake
    VERBATIM)
target_sources(shaderbake_compile PRIVATE linked_libraries.cpp)

# glslang's headers and SPIRV-Cross's may each bring their own spirv.hpp.
set_source_files_properties(glslang.cpp linked_libraries.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
