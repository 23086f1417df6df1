cmake_policy(PUSH)
cmake_policy(VERSION 3.22)

# Writes to `listing` each shaderbake.json in the folders above `paths`, and has the build notice when one comes or
# goes. A depfile cannot do that, as it can only name files that exist.
function(_shaderbake_watch_project_files paths listing)
    set(found "")
    file(REAL_PATH "${CMAKE_CURRENT_SOURCE_DIR}" top)
    foreach(path IN LISTS paths)
        cmake_path(ABSOLUTE_PATH path NORMALIZE)
        file(REAL_PATH "${path}" path)
        cmake_path(GET path PARENT_PATH folder)
        # shaderbake looks upwards as far as its working directory, or else the root.
        while(NOT path STREQUAL top AND NOT path STREQUAL folder)
            cmake_path(APPEND folder shaderbake.json OUTPUT_VARIABLE candidate)
            string(REGEX REPLACE "([][*?])" "?" pattern "${candidate}")
            file(GLOB matches CONFIGURE_DEPENDS "${pattern}")
            string(APPEND found "${matches}\n")
            set(path "${folder}")
            cmake_path(GET path PARENT_PATH folder)
        endwhile()
    endforeach()
    file(GENERATE OUTPUT "${listing}" CONTENT "${found}")
endfunction()

# shaderbake_add_materials(NAME [SOURCES] path...
#     [INCLUDE folder-or-jar...] [TARGETS target...] [DEFINES Param[=value]...]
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

    set(private "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}.dir")
    _shaderbake_watch_project_files("${arg_SOURCES}" "${private}/project-files.txt")

    set(results "${arg_ARCHIVE}" "${manifest}" ${arg_HEADER})
    set(prerequisites "")
    set(forget_old_inputs "")
    if(CMAKE_GENERATOR MATCHES "Makefiles")
        # Make knows nothing of byproducts, but it does run a rule whose prerequisite has gone.
        list(JOIN results "$<SEMICOLON>" prerequisites)
        # CMake merges each depfile into this record and never drops a name, so a deleted input would stay for ever.
        set(forget_old_inputs COMMAND "${CMAKE_COMMAND}" -E rm -f "${private}/compiler_depend.internal")
    endif()

    # The results keep their timestamps unless they change, so a stamp has to record that the bake ran.
    set(stamp "${CMAKE_CURRENT_BINARY_DIR}/${name}.stamp")
    set(depfile "${CMAKE_CURRENT_BINARY_DIR}/${name}.d")
    add_custom_command(
        OUTPUT "${stamp}"
        BYPRODUCTS ${results}
        COMMAND shaderbake::shaderbake build ${words} ${arg_OPTIONS}
            --depfile "${private}/inputs.d" --depfile-target "${stamp}" --depfile-folders
        COMMAND "${CMAKE_COMMAND}" "-DFROM=${private}/inputs.d" "-DTO=${depfile}" "-DLINKS=${private}/inputs"
            "-DRESULTS=${prerequisites}" -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/shaderbake-depfile.cmake"
        ${forget_old_inputs}
        COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}"
        DEPENDS shaderbake::shaderbake "${private}/project-files.txt" ${arg_DEPENDS}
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
