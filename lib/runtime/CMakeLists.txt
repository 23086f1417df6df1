# One header for engines. It uses nothing else of ours, and asks only for C++17.
add_library(shaderbake_runtime INTERFACE)
add_library(shaderbake::runtime ALIAS shaderbake_runtime)
target_include_directories(shaderbake_runtime INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_features(shaderbake_runtime INTERFACE cxx_std_17)
set_target_properties(shaderbake_runtime PROPERTIES EXPORT_NAME runtime SHADERBAKE_REACHES runtime)

_shaderbake_tests(runtime)
