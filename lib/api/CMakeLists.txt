# The definitions behind lib/include/shaderbake.
shaderbake_component(api USES driver)

if(TARGET api_test)
    # It spawns workers from it.
    add_dependencies(api_test shaderbake)
endif()
