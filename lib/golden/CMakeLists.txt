shaderbake_component(golden USES project preview)

if(SHADERBAKE_TESTS)
    file(GLOB indexes CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/testdata
        ${PROJECT_SOURCE_DIR}/testdata/*/golden/goldens.json)
    set(reasons_to_skip "cannot open the Vulkan loader" "there is no Vulkan" "install vulkan-validationlayers"
        "cannot start Vulkan" "goldens are from other tool versions")
    foreach(index IN LISTS indexes)
        string(REGEX REPLACE "/.*" "" pack ${index})
        add_test(NAME testdata/${pack} COMMAND shaderbake test testdata/${pack} --validate
            WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
        set_tests_properties(testdata/${pack} PROPERTIES SKIP_REGULAR_EXPRESSION "${reasons_to_skip}")
    endforeach()
endif()
