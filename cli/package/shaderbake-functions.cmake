cmake_policy(PUSH)
cmake_policy(VERSION 3.22)

# shaderbake_add_materials(NAME [SOURCES] path...
#     [INCLUDE folder-or-jar...] [TARGETS spirv|msl|hlsl|glsl...] [DEFINES Param[=value]...]
#     [ARCHIVE file] [HEADER file [NAMESPACE name]] [OUTPUT_DIRECTORY folder] [OPTIONS flag...] [DEPENDS target-or-file...])
#
# Adds the target NAME, which bakes. Linking to it gives the runtime header and the generated one.
# Its properties SHADERBAKE_ARCHIVE and SHADERBAKE_MANIFEST hold the paths of the results.
# Inputs are relative to the current source folder, and outputs to the current binary folder.
function(shaderbake_add_materials name)
    cmake_parse_arguments(PARSE_ARGV 1 arg
        "" "ARCHIVE;HEADER;NAMESPACE;OUTPUT_DIRECTORY" "SOURCES;INCLUDE;TARGETS;DEFINES;OPTIONS;DEPENDS")
    list(PREPEND arg_SOURCES ${arg_UNPARSED_ARGUMENTS})
    if(NOT arg_SOURCES)
        message(FATAL_ERROR "shaderbake_add_materials(${name}) needs SOURCES: files, folders or zips")
    endif()
    if(NOT arg_ARCHIVE)
        set(arg_ARCHIVE ${name}.sba)
    endif()
    if(NOT arg_OUTPUT_DIRECTORY)
        set(arg_OUTPUT_DIRECTORY ${name}.shaderbake)
    endif()
    cmake_path(ABSOLUTE_PATH arg_ARCHIVE BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
    cmake_path(ABSOLUTE_PATH arg_OUTPUT_DIRECTORY BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
    cmake_path(APPEND arg_OUTPUT_DIRECTORY manifest.json OUTPUT_VARIABLE manifest)

    set(words -o "${arg_OUTPUT_DIRECTORY}" --archive "${arg_ARCHIVE}")
    foreach(path IN LISTS arg_SOURCES)
        cmake_path(ABSOLUTE_PATH path NORMALIZE)
        list(APPEND words "${path}")
    endforeach()
    foreach(path IN LISTS arg_INCLUDE)
        cmake_path(ABSOLUTE_PATH path NORMALIZE)
        list(APPEND words -I "${path}")
    endforeach()
    foreach(target IN LISTS arg_TARGETS)
        list(APPEND words -t "${target}")
    endforeach()
    foreach(define IN LISTS arg_DEFINES)
        list(APPEND words -D "${define}")
    endforeach()
    if(arg_HEADER)
        cmake_path(ABSOLUTE_PATH arg_HEADER BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
        list(APPEND words --header "${arg_HEADER}")
    endif()
    if(arg_NAMESPACE)
        list(APPEND words --header-namespace "${arg_NAMESPACE}")
    endif()

    # The results keep their timestamps unless they change, so a stamp has to record that the bake ran.
    set(stamp "${CMAKE_CURRENT_BINARY_DIR}/${name}.stamp")
    set(depfile "${CMAKE_CURRENT_BINARY_DIR}/${name}.d")
    add_custom_command(
        OUTPUT "${stamp}"
        BYPRODUCTS "${arg_ARCHIVE}" "${manifest}" ${arg_HEADER}
        COMMAND shaderbake::shaderbake build ${words} ${arg_OPTIONS}
            --depfile "${depfile}" --depfile-target "${stamp}" --depfile-folders
        COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}"
        DEPENDS shaderbake::shaderbake ${arg_DEPENDS}
        DEPFILE "${depfile}"
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
        COMMENT "Baking ${name}"
        VERBATIM)

    add_library(${name} INTERFACE "${stamp}")
    target_link_libraries(${name} INTERFACE shaderbake::runtime)
    set_target_properties(${name} PROPERTIES SHADERBAKE_ARCHIVE "${arg_ARCHIVE}" SHADERBAKE_MANIFEST "${manifest}")
    if(arg_HEADER)
        cmake_path(GET arg_HEADER PARENT_PATH folder)
        target_include_directories(${name} INTERFACE "$<BUILD_INTERFACE:${folder}>")
    endif()
endfunction()

cmake_policy(POP)
