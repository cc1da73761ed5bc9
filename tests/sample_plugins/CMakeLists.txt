# Each goes into a folder of its own, so that a test can load just what it needs.
function(test_plugin name)
  steelyard_add_plugin(${name} ${ARGN})
  set_target_properties(${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY
                        ${PROJECT_BINARY_DIR}/test_plugins/${name})
endfunction()

test_plugin(plain_c SOURCES plain_c.c PROTOS plain_c.proto)
target_compile_options(plain_c PRIVATE $<$<COMPILE_LANGUAGE:C>:-pedantic>)
test_plugin(newer_abi SOURCES plain_c.c PROTOS plain_c.proto)
target_compile_definitions(newer_abi PRIVATE CLAIMED_ABI=99)
test_plugin(twin SOURCES plain_c.c PROTOS plain_c.proto)
test_plugin(faulty SOURCES faulty.cc PROTOS faulty.proto)
test_plugin(quotes SOURCES quotes.cc)
test_plugin(haystack SOURCES haystack.cc)
test_plugin(shelves SOURCES shelves.cc PROTOS shelves.proto)
test_plugin(bound_check SOURCES bound_check.cc)
target_link_libraries(bound_check PRIVATE steelyard_common_probability)

# Other tests build these as a user would. Here they meet the warnings and the linter.
foreach(role criterion optimizer)
  set(folder ${PROJECT_SOURCE_DIR}/framework/templates/${role})
  test_plugin(new_${role} SOURCES ${folder}/my_plugin.cc PROTOS my_plugin.proto PROTO_ROOT ${folder})
endforeach()
set(folder ${PROJECT_SOURCE_DIR}/studies/pressure_loss)
test_plugin(pressure_loss SOURCES ${folder}/pressure_loss.cc PROTOS pressure_loss.proto PROTO_ROOT ${folder})

# Built on the frozen headers alone.
foreach(name abi_1 abi_1_1)
  add_library(${name} MODULE ../compatibility/${name}/plugin.c)
  target_include_directories(${name} PRIVATE ../compatibility/${name})
  set_target_properties(${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test_plugins/${name})
endforeach()

add_library(no_plugin MODULE no_plugin.c)
set_target_properties(no_plugin PROPERTIES LIBRARY_OUTPUT_DIRECTORY
                      ${PROJECT_BINARY_DIR}/test_plugins/no_plugin)
