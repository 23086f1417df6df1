# Gathers the notices of the libraries whose code ends up in the executable, as static libraries or from headers.
# They are taken from the packages that it is built against, so they match those versions. Libraries that are only
# linked at run time bring their own.
set(notices "The shaderbake executable and library contain code from the projects below, under the terms that follow.\n"
    "These terms cover those projects alone. They are not a licence for shaderbake.\n")
string(JOIN "" notices ${notices})
set(missing_notices "")

# _shaderbake_notice(TITLE PACKAGE...): the names of its package in Debian and in vcpkg.
function(_shaderbake_notice title)
    list(TRANSFORM ARGN REPLACE "(.+)" "share/doc/\\1/copyright;share/\\1/copyright" OUTPUT_VARIABLE names)
    find_file(notice NAMES ${names} PATHS ${CMAKE_PREFIX_PATH} ${CMAKE_SYSTEM_PREFIX_PATH} NO_DEFAULT_PATH NO_CACHE)
    if(notice)
        file(READ ${notice} text)
    else()
        set(text "Its notice was not found when this was built. Add it before distributing shaderbake.\n")
        set(missing_notices ${missing_notices} ${title} PARENT_SCOPE)
    endif()
    set(notices "${notices}\n\n======== ${title} ========\n\n${text}" PARENT_SCOPE)
endfunction()

_shaderbake_notice(glslang glslang-dev glslang)
_shaderbake_notice(SPIRV-Tools spirv-tools)
_shaderbake_notice(SPIRV-Headers spirv-headers)
_shaderbake_notice(SPIRV-Cross libspirv-cross-c-shared-dev spirv-cross)
_shaderbake_notice(CLI11 libcli11-dev cli11)
_shaderbake_notice(nlohmann/json nlohmann-json3-dev nlohmann-json)
_shaderbake_notice(fmt libfmt-dev fmt)
_shaderbake_notice(Vulkan-Headers libvulkan-dev vulkan-headers)

file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/third-party-notices.txt "${notices}")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/third-party-notices.txt TYPE DOC)

# A package is made to be handed on, so it is refused without them.
if(missing_notices)
    list(JOIN missing_notices ", " missing_notices)
    set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_BINARY_DIR}/missing-notices.cmake)
    file(WRITE ${CPACK_PRE_BUILD_SCRIPTS}
        "message(FATAL_ERROR \"No copyright file was found for ${missing_notices}; install it and configure again\")\n")
endif()
