# The definitions behind lib/include/shaderbake.
shaderbake_component(api USES driver)

# The same definitions as a shared library, which holds all the components and the compilers that they link.
add_library(shaderbake_library SHARED shaderbake.cpp)
add_library(shaderbake::library ALIAS shaderbake_library)
target_link_libraries(shaderbake_library PRIVATE shaderbake_driver INTERFACE shaderbake_runtime)
target_include_directories(shaderbake_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib/include>)
target_compile_features(shaderbake_library INTERFACE cxx_std_17)
_shaderbake_warnings(shaderbake_library)
set_target_properties(shaderbake_library PROPERTIES
    EXPORT_NAME library DEFINE_SYMBOL SHADERBAKE_BUILDING_SHARED
    # With the prefix on every platform, so that its files never have the names of the executable's.
    OUTPUT_NAME libshaderbake PREFIX "" IMPORT_PREFIX ""
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# An engine may have a glslang of its own, so ours must not show. A DLL exports only what is marked.
if(APPLE)
    target_link_options(shaderbake_library PRIVATE "LINKER:-exported_symbol,__ZN*10shaderbake3api*")
elseif(NOT WIN32)
    set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
    target_link_options(shaderbake_library PRIVATE LINKER:--exclude-libs,ALL "LINKER:--version-script=${exports}")
    set_target_properties(shaderbake_library PROPERTIES LINK_DEPENDS ${exports})
endif()

# A project that takes us in only to bake has no use for it.
if(NOT PROJECT_IS_TOP_LEVEL AND NOT SHADERBAKE_INSTALL)
    set_target_properties(shaderbake_library PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

if(TARGET api_test)
    # It spawns workers from it.
    add_dependencies(api_test shaderbake)
endif()
