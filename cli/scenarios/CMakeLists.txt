# Tests that need real processes: build tools, a web server, a shaderbake that keeps running.
set(scenarios depfile endurance farm shared_cache watch)
if(SHADERBAKE_INSTALL)
    list(APPEND scenarios install)
endif()
foreach(scenario IN LISTS scenarios)
    add_test(NAME ${scenario}_scenario
        COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${scenario}.sh $<TARGET_FILE:shaderbake> ${PROJECT_BINARY_DIR})
    set_tests_properties(${scenario}_scenario PROPERTIES TIMEOUT 600)
endforeach()
