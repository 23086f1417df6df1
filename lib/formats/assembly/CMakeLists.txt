shaderbake_component(assembly USES frontend compose TEST_USES harness)
