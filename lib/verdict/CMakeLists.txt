shaderbake_component(verdict USES bake TEST_USES harness)
