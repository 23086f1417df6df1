shaderbake_component(target USES base glsl)
