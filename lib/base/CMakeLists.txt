find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)

shaderbake_component(base LINKS OpenSSL::Crypto nlohmann_json::nlohmann_json PkgConfig::libzip Threads::Threads)
target_include_directories(shaderbake_base PUBLIC ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(shaderbake_base PUBLIC fmt::fmt)
