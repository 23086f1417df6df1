shaderbake_component(graph USES base glsl program TEST_USES harness)
