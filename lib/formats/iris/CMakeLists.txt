shaderbake_component(iris USES frontend permute TEST_USES harness)
