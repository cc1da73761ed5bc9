// A checked case in protobuf's own forms.
#ifndef STEELYARD_FRAMEWORK_CASES_ENCODING_H_
#define STEELYARD_FRAMEWORK_CASES_ENCODING_H_

#include "framework/cases/node.h"
#include "framework/support/input_files.h"

namespace google::protobuf {
class Struct;
}

namespace steelyard {

// A message of a plugin's schema in wire format. Defaults of the schema's rules are filled in.
std::string Serialize(const Node& message);

// The JSON form. File fields become portable paths.
void ToStruct(const Node& message, const InputFiles& files, google::protobuf::Struct& out);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CASES_ENCODING_H_
