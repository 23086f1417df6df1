# What `cmake --install` and `cpack` put where.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set_target_properties(shaderbake shaderbake_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS shaderbake shaderbake_runtime EXPORT shaderbake INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS shaderbake_library EXPORT shaderbake_library INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/lib/include/shaderbake TYPE INCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/lib/runtime/shaderbake_runtime.h
    ${PROJECT_SOURCE_DIR}/lib/runtime/shaderbake_runtime_c.h TYPE INCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ TYPE DOC PATTERN schemas EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/lib/archive/example TYPE DOC PATTERN build EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/lib/api/example/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/embedding-example
    PATTERN build EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/lib/runtime/example/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/engine-example
    PATTERN build EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/shaderbake
    OPTIONAL FILES_MATCHING PATTERN *.json)

include(notices.cmake)

# Under share/ and for any architecture: the tool and the runtime header suit a game for any platform.
# The library is exported apart, so that the package can leave it out where it does not suit.
set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/shaderbake)
write_basic_package_version_file(shaderbake-config-version.cmake COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(EXPORT shaderbake NAMESPACE shaderbake:: FILE shaderbake-targets.cmake DESTINATION ${package_folder})
install(EXPORT shaderbake_library NAMESPACE shaderbake:: FILE shaderbake-library.cmake DESTINATION ${package_folder})
configure_file(shaderbake-config.cmake.in shaderbake-config.cmake @ONLY)
install(FILES shaderbake-functions.cmake shaderbake-depfile.cmake ${CMAKE_CURRENT_BINARY_DIR}/shaderbake-config.cmake
    ${CMAKE_CURRENT_BINARY_DIR}/shaderbake-config-version.cmake DESTINATION ${package_folder})

function(_shaderbake_install_generated kind file)
    add_custom_command(OUTPUT ${file} COMMAND shaderbake --generate ${kind} > ${file} DEPENDS shaderbake VERBATIM)
    target_sources(shaderbake_reference PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${file})
    foreach(folder IN LISTS ARGN)
        install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${file} DESTINATION ${folder})
    endforeach()
endfunction()

if(NOT CMAKE_CROSSCOMPILING)
    add_custom_target(shaderbake_reference ALL)
    _shaderbake_install_generated(man shaderbake.1 ${CMAKE_INSTALL_MANDIR}/man1)
    _shaderbake_install_generated(bash shaderbake.bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
    _shaderbake_install_generated(fish shaderbake.fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
    # Under /usr, Debian's zsh looks only in the second.
    _shaderbake_install_generated(zsh _shaderbake
        ${CMAKE_INSTALL_DATADIR}/zsh/site-functions ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
endif()

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR DEB)
    set(CPACK_STRIP_FILES ON)
    set(CPACK_PACKAGE_CONTACT "The shaderbake project" CACHE STRING "The Maintainer field of the .deb")
    set(CPACK_PACKAGE_DESCRIPTION "Turns materials into SPIR-V, MSL, HLSL and GLSL, and validates shader packs.")
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    # For the library: this also has ldconfig run, and lets other packages work out that they depend on us.
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
    # These are opened at run time, so dpkg-shlibdeps cannot see them.
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libcurl4, libvulkan1")
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS "mesa-vulkan-drivers, graphviz")
    include(CPack)
endif()
