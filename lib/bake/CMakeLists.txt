shaderbake_component(bake USES base glsl program permute compile cache TEST_USES harness)

# Any change to shaderbake can change its output, released or not, so its own source is part of every cache key.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ../*.cpp ../*.h)
list(FILTER sources EXCLUDE REGEX "_test\\.|/lib/bake/\\.\\./(testing|harness|render|preview|golden|diagram|report)/")
# In a file, since Windows allows a command only 8,191 characters.
file(GENERATE OUTPUT sources.txt CONTENT "${sources}")
add_custom_command(
    OUTPUT version.cpp
    COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION} -P ${CMAKE_CURRENT_SOURCE_DIR}/version.cmake
    DEPENDS ${sources} ${CMAKE_CURRENT_BINARY_DIR}/sources.txt version.cmake
    VERBATIM)
target_sources(shaderbake_bake PRIVATE version.cpp)
set_source_files_properties(version.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
