# The installed tree is relocatable: everything is found relative to lib/libtonotope.so.
include(CMakePackageConfigHelpers)

install(TARGETS tonotope io RUNTIME DESTINATION bin LIBRARY DESTINATION lib)
install(TARGETS kit core EXPORT tonotope-targets LIBRARY DESTINATION lib)
install(DIRECTORY core/include/ DESTINATION include)

install(EXPORT tonotope-targets NAMESPACE tonotope:: DESTINATION lib/cmake/tonotope)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/tonotope-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES cmake/tonotope-config.cmake cmake/TonotopeNodes.cmake cmake/plugin.map
              ${PROJECT_BINARY_DIR}/tonotope-config-version.cmake
        DESTINATION lib/cmake/tonotope)
