shaderbake_component(archive USES cache runtime TEST_USES harness)
