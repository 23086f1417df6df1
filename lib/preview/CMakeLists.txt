# The scene that a baked material is shown in, and contact sheets. The drawing itself is lib/render's.
shaderbake_component(preview USES bake render)

if(TARGET preview_test)
    target_link_libraries(preview_test PRIVATE shaderbake_test_shaders)
endif()
