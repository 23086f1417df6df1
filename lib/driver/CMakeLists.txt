shaderbake_component(driver USES project archive dependencies golden)
