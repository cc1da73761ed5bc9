# Script: writes the definition of EmbeddedFiles() to OUTPUT, with each of PATHS under one of NAMES.
set(source "#include \"framework/output/embedded.h\"\nusing namespace std::literals;\n")
string(APPEND source "const std::map<std::string_view, std::string_view>& steelyard::EmbeddedFiles() {\n"
       "static const std::map<std::string_view, std::string_view> files = {\n")
foreach(name path IN ZIP_LISTS NAMES PATHS)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
  string(APPEND source "{\"${name}\", \"${bytes}\"sv},\n")
endforeach()
file(WRITE ${OUTPUT} "${source}};\nreturn files;\n}\n")
