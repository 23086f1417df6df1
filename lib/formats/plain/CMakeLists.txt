shaderbake_component(plain USES frontend TEST_USES harness)
