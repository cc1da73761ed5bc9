steelyard_part(math USES plugins/common/caching plugins/common/graphs plugins/common/lives
               plugins/common/markov plugins/common/quadrature plugins/common/static_trees)
steelyard_part(math/quantiles LINK Boost::headers)
steelyard_part(formats USES plugins/fault_tree/math plugins/fault_tree/math/quantiles
               plugins/case_fields
               LINK pugixml::pugixml ${MUPARSER_LIBRARY})
steelyard_plugin_part(model IMPORTS steelyard/models/exceedance.proto
                      USES plugins/fault_tree/formats)
steelyard_part(criteria/cut_set_tables USES plugins/common/static_trees plugins/case_fields)
steelyard_part(criteria/shared_diagram USES plugins/fault_tree/model
               plugins/fault_tree/criteria/cut_set_tables plugins/case_fields/tree_criterion)
steelyard_plugin_part(criteria IMPORTS steelyard/criteria/cut_set_selection.proto
                      USES plugins/fault_tree/criteria/shared_diagram)
steelyard_plugin_part(criteria/event_tree IMPORTS steelyard/criteria/cut_set_selection.proto
                      USES plugins/fault_tree/criteria/shared_diagram)
steelyard_plugin_part(criteria/cut_sets USES plugins/fault_tree/criteria/shared_diagram)

if(STEELYARD_SANITIZE MATCHES undefined)
  # RapidJSON 1.1 adds to a null pointer while its stack is empty, which only Clang reports.
  set_source_files_properties(formats/storm_json.cc PROPERTIES COMPILE_OPTIONS -fno-sanitize=pointer-overflow)
endif()
