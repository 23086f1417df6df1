shaderbake_component(iris USES frontend TEST_USES harness)
