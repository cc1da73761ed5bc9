# Script: writes the files `descriptor_set` and `example`, which may be empty, to the source OUTPUT.
file(WRITE ${OUTPUT} "#include <stddef.h>\n")
foreach(name descriptor_set example)
  set(hex "")
  if(${name})
    file(READ ${${name}} hex HEX)
  endif()
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  file(APPEND ${OUTPUT} "extern \"C\" const unsigned char steelyard_${name}[] = {${bytes}0};\n")
endforeach()
file(APPEND ${OUTPUT}
     "extern \"C\" const size_t steelyard_descriptor_set_size = sizeof steelyard_descriptor_set - 1;\n")
