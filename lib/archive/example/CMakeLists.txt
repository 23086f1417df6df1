cmake_minimum_required(VERSION 3.22)
project(game LANGUAGES CXX)

find_package(shaderbake REQUIRED)

shaderbake_add_materials(game_shaders
    SOURCES materials
    TARGETS spirv msl
    ARCHIVE shaders.sba
    HEADER generated/shader_blocks.h)

add_executable(game main.cpp)
target_link_libraries(game PRIVATE game_shaders)
