shaderbake_component(golden USES project preview TEST_USES harness)
