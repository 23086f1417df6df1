shaderbake_component(dependencies USES base)
