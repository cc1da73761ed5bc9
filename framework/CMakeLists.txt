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
steelyard_host_part(cases steelyard_loader)
steelyard_host_part(evaluation steelyard_cases)
steelyard_host_part(ranking steelyard_support Eigen3::Eigen)
steelyard_host_part(tables steelyard_support pugixml::pugixml ${MINIZIP_LIBRARY})
steelyard_host_part(study steelyard_evaluation steelyard_ranking steelyard_tables)
steelyard_host_part(output steelyard_study)

# steelyard_host_module(<name> <what it links>...): see loader/host_module.h.
function(steelyard_host_module name)
  add_library(steelyard_${name} MODULE modules/${name}.cc)
  target_include_directories(steelyard_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(steelyard_${name} PRIVATE ${ARGN})
  set_target_properties(steelyard_${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/steelyard/host)
endfunction()

steelyard_host_module(xlsx ${XLSXWRITER_LIBRARY})

target_compile_options(steelyard_ranking PRIVATE $<$<CONFIG:Release>:-O3>)
target_compile_definitions(steelyard_study PUBLIC STEELYARD_VERSION="${PROJECT_VERSION}")
target_compile_definitions(steelyard_loader PRIVATE BOOST_DLL_USE_STD_FS
                           STEELYARD_PLUGINS_FROM_BIN="../lib/steelyard")

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cc)
add_executable(steelyard ${cli_sources})
target_link_libraries(steelyard PRIVATE steelyard_output CLI11::CLI11)
set_target_properties(steelyard PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
