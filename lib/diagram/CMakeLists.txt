shaderbake_component(diagram USES frontend TEST_USES harness)
