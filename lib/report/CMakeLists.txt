shaderbake_component(report USES base TEST_USES harness)
