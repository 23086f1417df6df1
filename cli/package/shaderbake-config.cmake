# find_package(shaderbake) gives shaderbake::shaderbake, shaderbake::runtime and shaderbake_add_materials().
include("${CMAKE_CURRENT_LIST_DIR}/shaderbake-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/shaderbake-functions.cmake")
