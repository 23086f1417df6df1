shaderbake_component(delivery USES bake runtime TEST_USES harness)
