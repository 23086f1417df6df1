shaderbake_component(harness USES api preview testing)
