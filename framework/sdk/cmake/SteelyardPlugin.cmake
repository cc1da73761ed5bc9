# steelyard_add_plugin(<target> SOURCES <file>... [PROTOS <file>...] [PROTO_ROOT <folder>]
#                      [EXAMPLE <file>])
#
# Builds <target>.so, which exports steelyard_plugin() and nothing else. PROTOS are the plugin's
# config schema and the files it imports, relative to PROTO_ROOT (default: the current source
# folder). The host supplies steelyard/options.proto. They are embedded as a descriptor set, so
# the plugin needs protoc to build and no protobuf library to run. A model's EXAMPLE is the case
# that `steelyard new case` writes.
function(steelyard_add_plugin target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PROTO_ROOT;EXAMPLE" "SOURCES;PROTOS")
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  set(descriptor_set ${CMAKE_CURRENT_BINARY_DIR}/${target}.descriptors)
  set(embedded ${descriptor_set}.cc)

  if(arg_PROTOS)
    if(NOT arg_PROTO_ROOT)
      set(arg_PROTO_ROOT ${CMAKE_CURRENT_SOURCE_DIR})
    endif()
    find_program(STEELYARD_PROTOC protoc REQUIRED)
    get_target_property(schemas Steelyard::sdk STEELYARD_SCHEMA_DIR)
    list(TRANSFORM arg_PROTOS PREPEND ${arg_PROTO_ROOT}/)
    # Source info carries the field comments, which the host prints as help.
    add_custom_command(
      OUTPUT ${descriptor_set}
      COMMAND ${STEELYARD_PROTOC} -I${arg_PROTO_ROOT} -I${schemas} --include_source_info
              --descriptor_set_out=${descriptor_set} ${arg_PROTOS}
      DEPENDS ${arg_PROTOS} ${schemas}/steelyard/options.proto
      VERBATIM)
  else()
    file(CONFIGURE OUTPUT ${descriptor_set} CONTENT "")
  endif()
  if(arg_EXAMPLE)
    cmake_path(ABSOLUTE_PATH arg_EXAMPLE)
  endif()
  add_custom_command(
    OUTPUT ${embedded}
    COMMAND ${CMAKE_COMMAND} -Ddescriptor_set=${descriptor_set} -Dexample=${arg_EXAMPLE}
            -DOUTPUT=${embedded} -P ${here}/Embed.cmake
    DEPENDS ${descriptor_set} ${arg_EXAMPLE} ${here}/Embed.cmake
    VERBATIM)

  add_library(${target} MODULE ${arg_SOURCES} ${embedded})
  target_link_libraries(${target} PRIVATE Steelyard::sdk)
  target_link_options(${target} PRIVATE LINKER:--version-script=${here}/exports.map
                      LINKER:--as-needed)
  set_target_properties(${target} PROPERTIES PREFIX "" C_VISIBILITY_PRESET hidden
                        CXX_VISIBILITY_PRESET hidden)
endfunction()
