find_package(SPIRV-Tools REQUIRED)
find_package(SPIRV-Tools-opt REQUIRED)
find_package(SPIRV-Tools-link REQUIRED)
find_package(glslang REQUIRED CONFIG)
foreach(part core glsl msl hlsl)
    find_package(spirv_cross_${part} REQUIRED)
endforeach()

shaderbake_component(compile USES base glsl program LINKS
    glslang::glslang glslang::SPIRV glslang::glslang-default-resource-limits
    SPIRV-Tools-opt spirv-cross-msl spirv-cross-hlsl spirv-cross-glsl spirv-cross-core)
