shaderbake_component(compose USES program TEST_USES harness)
