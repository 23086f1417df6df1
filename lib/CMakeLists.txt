include(component.cmake)

# In dependency order: a component may use only those above it.
add_subdirectory(base)
if(SHADERBAKE_TESTS)
    add_subdirectory(testing)
endif()
add_subdirectory(glsl)
add_subdirectory(program)
add_subdirectory(render)
