add_subdirectory(sdk)

# The modules' sources are built on their own, below.
steelyard_part(modules BORROWS framework/loader/python_criteria.h EXCEPT "\\.cc$")
steelyard_part(support USES framework/sdk BORROWS google/protobuf/stubs/common.h
               LINK fmt::fmt protobuf::libprotobuf TBB::tbb ${MD_LIBRARY})
target_include_directories(steelyard_support PUBLIC engine/include)
steelyard_part(loader USES framework/support schemas LINK Boost::headers ${CMAKE_DL_LIBS})
steelyard_part(tables USES framework/support LINK pugixml::pugixml ${MINIZIP_LIBRARY})
steelyard_part(cases USES framework/loader framework/tables LINK ${UTF8PROC_LIBRARY})
steelyard_part(evaluation USES framework/cases framework/modules)
steelyard_part(ranking USES framework/support LINK Eigen3::Eigen)
steelyard_part(uncertainty USES framework/ranking schemas LINK Boost::headers)
steelyard_part(study USES framework/evaluation framework/uncertainty)
steelyard_part(sweep USES framework/study)
steelyard_part(output USES framework/study)
steelyard_part(checks USES framework/output framework/sweep)
steelyard_part(engine USES framework/output framework/sweep)
steelyard_part(lives USES framework/support LINK Boost::headers)
steelyard_part(fit USES framework/lives framework/output)

# See output/embedded.h.
file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} templates/*
     report/*.html report/*.css report/*.js report/*.txt)
list(TRANSFORM names PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ OUTPUT_VARIABLE paths)
list(APPEND names chart.js host.descriptors)
list(APPEND paths ${CHART_JS} ${PROJECT_BINARY_DIR}/schemas/host.descriptors)
add_custom_command(
  OUTPUT embedded.cc
  COMMAND ${CMAKE_COMMAND} "-DNAMES=${names}" "-DPATHS=${paths}" -DOUTPUT=embedded.cc
          -P ${PROJECT_SOURCE_DIR}/cmake/EmbedFiles.cmake
  DEPENDS ${paths} steelyard_host_descriptors ${PROJECT_SOURCE_DIR}/cmake/EmbedFiles.cmake
  VERBATIM)
target_sources(steelyard_output PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cc)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/embedded.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# steelyard_host_module(<name> <what it links>...): see loader/host_module.h.
function(steelyard_host_module name)
  add_library(steelyard_${name} MODULE ${PROJECT_SOURCE_DIR}/framework/modules/${name}.cc)
  target_include_directories(steelyard_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(steelyard_${name} PRIVATE ${ARGN})
  set_target_properties(steelyard_${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/steelyard/host)
  install(TARGETS steelyard_${name} DESTINATION lib/steelyard/host)
endfunction()

steelyard_host_module(xlsx ${XLSXWRITER_LIBRARY})
if(MPI_CXX_FOUND)
  steelyard_host_module(mpi MPI::MPI_CXX)
endif()
if(STEELYARD_BUILD_PYTHON)
  add_subdirectory(python)
endif()

target_compile_options(steelyard_ranking PRIVATE $<$<CONFIG:Release>:-O3>)
# With headers that were precompiled for -O2, its inner loops run five times slower.
set_target_properties(steelyard_ranking PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
target_compile_definitions(steelyard_cases PUBLIC STEELYARD_VERSION="${PROJECT_VERSION}")
target_compile_definitions(steelyard_loader PUBLIC BOOST_DLL_USE_STD_FS)

# The host for other programs: the same objects as in the program, linked once more. The program
# links them directly, since it uses more than the library exports.
add_library(steelyard_host SHARED $<TARGET_OBJECTS:steelyard_engine> $<TARGET_OBJECTS:steelyard_schemas>)
add_library(Steelyard::host ALIAS steelyard_host)
target_link_libraries(steelyard_host PRIVATE steelyard_output steelyard_sweep)
target_compile_features(steelyard_host INTERFACE cxx_std_20)
target_include_directories(steelyard_host SYSTEM INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/engine/include>
                           $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/schemas> $<INSTALL_INTERFACE:include>)
# The result's generated code fits only the protobuf that it was built with. Naming that by its path
# also spares projects that only build a plugin a search for it.
target_include_directories(steelyard_host SYSTEM INTERFACE ${Protobuf_INCLUDE_DIRS})
target_link_libraries(steelyard_host INTERFACE ${Protobuf_LIBRARY})
# The options' structs may grow in a minor release.
set_target_properties(steelyard_host PROPERTIES EXPORT_NAME host OUTPUT_NAME steelyard LINKER_LANGUAGE CXX
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

steelyard_part(cli USES framework/checks framework/engine framework/fit LINK CLI11::CLI11 EXCEPT "\\.cc$")
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cc)
add_executable(steelyard ${cli_sources})
steelyard_compile_as_one(steelyard)
steelyard_use_precompiled_headers(steelyard framework)
# Where GCC sees both a use of operator new and its replacement, it warns of a false mismatch.
set_source_files_properties(cli/allocation.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(STEELYARD_PROTOBUF_ARCHIVE AND NOT STEELYARD_SANITIZE)
  # Binding the shared protobuf's symbols takes a sixth of a small study. All of the archive is kept,
  # since a plugin's schema may import any of the well-known types.
  target_link_libraries(steelyard PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,${STEELYARD_PROTOBUF_ARCHIVE}> ZLIB::ZLIB)
  target_link_options(steelyard PRIVATE LINKER:--as-needed LINKER:--exclude-libs,libprotobuf.a)
endif()
target_link_libraries(steelyard PRIVATE steelyard_cli)
target_compile_definitions(steelyard PRIVATE STEELYARD_FIRST_MODEL="${STEELYARD_FIRST_MODEL}")
add_executable(Steelyard::steelyard ALIAS steelyard)
set_target_properties(steelyard PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(STEELYARD_SANITIZE MATCHES undefined)
  # RapidJSON 1.1 adds to a null pointer while its stack is empty, which only Clang reports.
  set_source_files_properties(cases/json_syntax.cc output/json.cc study/stored_result.cc PROPERTIES
                              COMPILE_OPTIONS -fno-sanitize=pointer-overflow)
endif()
