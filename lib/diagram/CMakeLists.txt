shaderbake_component(diagram USES frontend)
