cmake_minimum_required(VERSION 3.22)
project(shaderbake VERSION 0.1.0 DESCRIPTION "An offline shader baker" LANGUAGES C CXX)

option(SHADERBAKE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SHADERBAKE_INSTALL "Add the install rules and the .deb" ${PROJECT_IS_TOP_LEVEL})
option(SHADERBAKE_WERROR "Treat compiler warnings as errors" OFF)
# On Windows, linking mimalloc is not enough to make it stand in for malloc.
include(CMakeDependentOption)
cmake_dependent_option(SHADERBAKE_MIMALLOC "Allocate with mimalloc (turn off under sanitizers)" ON "NOT WIN32" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# The components go into the shared library too, which shows only the installed interface.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

# The limits on nesting assume Linux's stack of 8 MiB. Under Windows, the executable sets the size for every thread.
if(MSVC)
    add_compile_options(/utf-8 /bigobj)
    add_link_options(/STACK:8388608)
elseif(WIN32)
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wa,-mbig-obj>)
    add_link_options(LINKER:--stack,8388608)
endif()

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
# Debian's CMake package for libzip fails unless its programs are installed too, so pkg-config is asked first.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND AND NOT TARGET libzip::zip AND NOT WIN32 AND NOT VCPKG_TOOLCHAIN)
    pkg_check_modules(libzip IMPORTED_TARGET libzip)
endif()
if(TARGET PkgConfig::libzip AND NOT TARGET libzip::zip)
    add_library(libzip::zip ALIAS PkgConfig::libzip)
elseif(NOT TARGET libzip::zip)
    # The package of a static libzip 1.7 links zlib without looking for it.
    find_package(ZLIB REQUIRED)
    find_package(libzip CONFIG REQUIRED)
endif()
if(SHADERBAKE_TESTS)
    enable_testing()
endif()

add_subdirectory(lib)
add_subdirectory(cli)
