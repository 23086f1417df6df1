shaderbake_component(permute USES base glsl program TEST_USES harness)
