shaderbake_component(dolphin USES frontend TEST_USES harness)
