find_package(Catch2 CONFIG REQUIRED)
if(Catch2_VERSION_MAJOR EQUAL 3 AND Catch2_VERSION VERSION_LESS 3.3)
    message(FATAL_ERROR "The tests need Catch2 2.13, or 3.3 or later, not ${Catch2_VERSION}")
endif()

shaderbake_component(testing USES base LINKS libzip::zip)
target_link_libraries(shaderbake_testing PUBLIC Catch2::Catch2)
target_compile_definitions(shaderbake_testing PRIVATE
    SHADERBAKE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" SHADERBAKE_PROGRAM="$<TARGET_FILE:shaderbake>")
target_compile_definitions(shaderbake_testing PUBLIC
    CATCH_CONFIG_FAST_COMPILE SHADERBAKE_CATCH_VERSION=${Catch2_VERSION_MAJOR})

add_library(shaderbake_test_main OBJECT main.cpp)
target_link_libraries(shaderbake_test_main PRIVATE shaderbake_testing)
target_compile_options(shaderbake_test_main PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)
