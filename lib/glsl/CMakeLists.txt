shaderbake_component(glsl USES base)
