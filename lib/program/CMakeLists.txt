shaderbake_component(program USES base glsl)
