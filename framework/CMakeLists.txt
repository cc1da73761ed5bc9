add_subdirectory(sdk)

# steelyard_host_part(<folder> <what it links>...): one library for each folder, so that a
# dependency pointing the wrong way fails to link.
function(steelyard_host_part folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_library(steelyard_${folder} STATIC ${sources})
  target_include_directories(steelyard_${folder} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(steelyard_${folder} PUBLIC Steelyard::sdk fmt::fmt ${ARGN})
endfunction()

steelyard_host_part(support protobuf::libprotobuf TBB::tbb ${MD_LIBRARY})
steelyard_host_part(loader steelyard_support steelyard_schemas Boost::headers ${CMAKE_DL_LIBS})
steelyard_host_part(tables steelyard_support pugixml::pugixml ${MINIZIP_LIBRARY})
steelyard_host_part(cases steelyard_loader steelyard_tables)
steelyard_host_part(evaluation steelyard_cases)
steelyard_host_part(ranking steelyard_support Eigen3::Eigen)
steelyard_host_part(study steelyard_evaluation steelyard_ranking)
steelyard_host_part(output steelyard_study)
steelyard_host_part(checks steelyard_output)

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

# steelyard_host_module(<name> <what it links>...): see loader/host_module.h.
function(steelyard_host_module name)
  add_library(steelyard_${name} MODULE modules/${name}.cc)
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

target_compile_options(steelyard_ranking PRIVATE $<$<CONFIG:Release>:-O3>)
target_compile_definitions(steelyard_cases PUBLIC STEELYARD_VERSION="${PROJECT_VERSION}")
target_compile_definitions(steelyard_loader PRIVATE BOOST_DLL_USE_STD_FS
                           STEELYARD_PLUGINS_FROM_BIN="../lib/steelyard")

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cc)
add_executable(steelyard ${cli_sources})
target_link_libraries(steelyard PRIVATE steelyard_checks CLI11::CLI11)
target_compile_definitions(steelyard PRIVATE STEELYARD_FIRST_MODEL="${STEELYARD_FIRST_MODEL}")
add_executable(Steelyard::steelyard ALIAS steelyard)
set_target_properties(steelyard PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(STEELYARD_SANITIZE MATCHES undefined)
  # RapidJSON 1.1 adds to a null pointer while its stack is empty, which only Clang reports.
  set_source_files_properties(cases/json_syntax.cc study/stored_result.cc PROPERTIES
                              COMPILE_OPTIONS -fno-sanitize=pointer-overflow)
endif()
