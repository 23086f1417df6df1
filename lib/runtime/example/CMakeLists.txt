cmake_minimum_required(VERSION 3.22)
project(engine LANGUAGES CXX)

find_package(shaderbake REQUIRED)
find_package(Vulkan REQUIRED)
find_package(glfw3 REQUIRED)

add_executable(engine main.cpp)
target_link_libraries(engine PRIVATE shaderbake::runtime Vulkan::Vulkan glfw)
