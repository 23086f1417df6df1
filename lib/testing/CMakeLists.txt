find_package(Catch2 2 REQUIRED)

pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)

shaderbake_component(testing USES base LINKS PkgConfig::libzip)
target_link_libraries(shaderbake_testing PUBLIC Catch2::Catch2)
target_compile_definitions(shaderbake_testing PRIVATE SHADERBAKE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_definitions(shaderbake_testing PUBLIC CATCH_CONFIG_FAST_COMPILE)

add_library(shaderbake_test_main OBJECT main.cpp)
target_link_libraries(shaderbake_test_main PRIVATE shaderbake_testing)
target_compile_options(shaderbake_test_main PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)
