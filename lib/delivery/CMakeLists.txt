shaderbake_component(delivery USES bake TEST_USES harness)
