find_package(PNG REQUIRED)
# Only the headers: the loader is opened at run time, so that all but drawing works without it.
find_path(SHADERBAKE_VULKAN_HEADERS vulkan/vulkan.h HINTS $ENV{VULKAN_SDK}/include REQUIRED)

shaderbake_component(render USES base glsl program LINKS PNG::PNG)
target_include_directories(shaderbake_render SYSTEM PRIVATE ${SHADERBAKE_VULKAN_HEADERS})

if(TARGET render_test)
    find_program(SHADERBAKE_GLSLANG NAMES glslangValidator glslang PATH_SUFFIXES glslang REQUIRED)
    # For the tests that include drawing_test.h.
    add_library(shaderbake_test_shaders INTERFACE)
    target_compile_definitions(shaderbake_test_shaders INTERFACE SHADERBAKE_TEST_SHADERS="${CMAKE_CURRENT_BINARY_DIR}")
    file(GLOB shaders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/test_shaders test_shaders/*)
    foreach(shader IN LISTS shaders)
        set(source ${CMAKE_CURRENT_SOURCE_DIR}/test_shaders/${shader})
        add_custom_command(OUTPUT ${shader}.spv DEPENDS ${source} VERBATIM
            COMMAND ${SHADERBAKE_GLSLANG} --quiet -V ${source} -o ${shader}.spv)
        target_sources(shaderbake_test_shaders PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${shader}.spv)
    endforeach()
    target_link_libraries(render_test PRIVATE shaderbake_test_shaders)
endif()
