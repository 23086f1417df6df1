shaderbake_component(jme USES frontend TEST_USES harness)
