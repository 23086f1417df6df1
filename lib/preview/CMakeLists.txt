shaderbake_component(preview USES bake render TEST_USES harness)
