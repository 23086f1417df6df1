shaderbake_component(assembly USES frontend TEST_USES harness)
