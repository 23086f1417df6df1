cmake_minimum_required(VERSION 3.22)
project(editor LANGUAGES CXX)

find_package(shaderbake REQUIRED)

add_executable(editor main.cpp)
target_link_libraries(editor PRIVATE shaderbake::shaderbake)

# Windows looks for a DLL beside the program.
if(WIN32)
    add_custom_command(TARGET editor POST_BUILD VERBATIM
        COMMAND ${CMAKE_COMMAND} -E copy_if_different $<TARGET_FILE:shaderbake::library> $<TARGET_FILE_DIR:editor>)
endif()

# As a file, the same target is the executable, which the editor can start as its workers.
add_custom_target(run_with_workers COMMAND editor $<TARGET_FILE:shaderbake::shaderbake> VERBATIM)
