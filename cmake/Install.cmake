# The installed tree can be moved: the program finds its plugins at ../lib/steelyard, and the library
# finds them beside itself.
include(CMakePackageConfigHelpers)
set(sdk ${PROJECT_SOURCE_DIR}/framework/sdk)
set(package lib/cmake/Steelyard)

install(TARGETS steelyard steelyard_sdk steelyard_host EXPORT SteelyardTargets RUNTIME DESTINATION bin
        LIBRARY DESTINATION lib)
install(DIRECTORY ${sdk}/include/ framework/engine/include/ DESTINATION include)
foreach(name options case result)
  install(FILES ${PROJECT_BINARY_DIR}/schemas/steelyard/${name}.pb.h DESTINATION include/steelyard)
endforeach()
install(DIRECTORY ${STEELYARD_PUBLIC_SCHEMAS} studies DESTINATION share/steelyard)
install(DIRECTORY docs DESTINATION share/doc/steelyard)
install(FILES README.md CONTRIBUTING.md DESTINATION share/doc/steelyard)
# The program holds a copy of protobuf, whose licence asks that its notice goes along.
find_file(STEELYARD_PROTOBUF_NOTICE copyright PATHS /usr/share/doc/libprotobuf-dev NO_DEFAULT_PATH)
if(STEELYARD_PROTOBUF_ARCHIVE AND STEELYARD_PROTOBUF_NOTICE)
  install(FILES ${STEELYARD_PROTOBUF_NOTICE} DESTINATION share/doc/steelyard RENAME protobuf-copyright)
endif()
install(FILES packaging/steelyard.1 DESTINATION share/man/man1)
install(FILES packaging/completion.bash DESTINATION share/bash-completion/completions RENAME steelyard)

# write_package(<folder> <prefix> <its schemas> <the folder of its CMake function>)
function(write_package folder prefix schema_dir plugin_function_dir)
  configure_package_config_file(${sdk}/cmake/SteelyardConfig.cmake.in ${folder}/SteelyardConfig.cmake
                                INSTALL_DESTINATION ${package} INSTALL_PREFIX ${prefix} PATH_VARS schema_dir)
  write_basic_package_version_file(${folder}/SteelyardConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
endfunction()

write_package(${PROJECT_BINARY_DIR}/package /usr share/steelyard/schemas "\${CMAKE_CURRENT_LIST_DIR}")
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ ${sdk}/cmake/ DESTINATION ${package} PATTERN *.in EXCLUDE)
install(EXPORT SteelyardTargets NAMESPACE Steelyard:: DESTINATION ${package})

# The build tree serves as a prefix too, so that a plugin can be built without installing.
write_package(${PROJECT_BINARY_DIR}/${package} ${PROJECT_BINARY_DIR} ${STEELYARD_PUBLIC_SCHEMAS}
              ${sdk}/cmake)
export(EXPORT SteelyardTargets NAMESPACE Steelyard:: FILE ${PROJECT_BINARY_DIR}/${package}/SteelyardTargets.cmake)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME steelyard)
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Multi-criteria decisions about plant reliability")
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Scores, searches and ranks plant designs with plugins.")
  set(CPACK_PACKAGE_CONTACT "The Steelyard developers")
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # For graphs in reports, and for building plugins.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "graphviz, cmake, g++, make, protobuf-compiler, libprotobuf-dev")
  if(STEELYARD_BUILD_PYTHON)
    string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", python3, python3-numpy")
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-pandas, python3-matplotlib")
  endif()
  include(CPack)
endif()
