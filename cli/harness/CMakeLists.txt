shaderbake_component(harness USES cli preview testing)
