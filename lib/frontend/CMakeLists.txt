shaderbake_component(frontend USES base program graph)
