shaderbake_component(compose USES program)
