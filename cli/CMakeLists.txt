find_package(CLI11 REQUIRED)

shaderbake_component(cli USES api diagram TEST_USES harness LINKS CLI11::CLI11)
target_include_directories(shaderbake_cli PUBLIC ${PROJECT_SOURCE_DIR})

add_executable(shaderbake main.cpp)
add_executable(shaderbake::shaderbake ALIAS shaderbake)
target_link_libraries(shaderbake PRIVATE shaderbake_cli)
set_target_properties(shaderbake PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(MSVC)
    target_sources(shaderbake PRIVATE windows/shaderbake.manifest)
elseif(WIN32)
    enable_language(RC)
    target_sources(shaderbake PRIVATE windows/shaderbake.rc)
endif()
if(SHADERBAKE_MIMALLOC)
    find_package(mimalloc REQUIRED)
    # Nothing names it: it stands in for malloc, which the compilers spend a third of their time in.
    target_link_options(shaderbake PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--no-as-needed>)
    target_link_libraries(shaderbake PRIVATE mimalloc)
endif()

# For projects that take us in through FetchContent or add_subdirectory.
include(package/shaderbake-functions.cmake)
if(NOT PROJECT_IS_TOP_LEVEL)
    # Linking to shaderbake::shaderbake gives the library, as it does in the installed package. CMake allows that
    # only with ENABLE_EXPORTS, whose linker flags are cleared: the executable has nothing to export.
    set_target_properties(shaderbake PROPERTIES ENABLE_EXPORTS ON ARCHIVE_OUTPUT_NAME shaderbake_executable)
    target_link_libraries(shaderbake INTERFACE $<BUILD_INTERFACE:shaderbake_library>)
    set(CMAKE_EXE_EXPORTS_CXX_FLAG "")
    set(CMAKE_SHARED_LIBRARY_LINK_CXX_FLAGS "")
    if(WIN32)
        target_sources(shaderbake PRIVATE windows/unused_export.cpp)
    endif()
endif()
if(SHADERBAKE_INSTALL)
    add_subdirectory(package)
endif()

if(SHADERBAKE_TESTS)
    add_subdirectory(scenarios)
endif()
