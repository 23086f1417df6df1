shaderbake_component(cache USES base program compile TEST_USES harness)
