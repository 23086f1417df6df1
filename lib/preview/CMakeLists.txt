shaderbake_component(preview USES cache render TEST_USES harness)
