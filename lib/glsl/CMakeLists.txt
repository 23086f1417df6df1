shaderbake_component(glsl USES base TEST_USES harness)
