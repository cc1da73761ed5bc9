// What the header of a column in a case's table means: a field, and perhaps a unit.
#ifndef STEELYARD_FRAMEWORK_CASES_TABLE_HEADERS_H_
#define STEELYARD_FRAMEWORK_CASES_TABLE_HEADERS_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "framework/cases/field_rules.h"
#include "framework/support/errors.h"

namespace steelyard {

// Where a column's cells go: "flow", "weibull.shape", or "attributes.power" in a map.
struct Destination {
  // From a field of the table's items inwards. The last holds the value, or is a map.
  std::vector<const google::protobuf::FieldDescriptor*> path;
  // In that map.
  std::string key;
  // As the header writes it; empty if it has none.
  std::string unit;

  // The field that takes the cells.
  const google::protobuf::FieldDescriptor* field() const;
};

// Looks for a field of `type` by its name or its further `headers`, also inside `flat` blocks. A
// column that `holds_numbers` and is no field goes into a `flat` map, if there is one. Nothing if
// the header is unknown. Throws InputError at `place` if it names a field that no cell can fill.
std::optional<Destination> DestinationOf(std::string_view header,
                                         const google::protobuf::Descriptor* type,
                                         bool holds_numbers, const Place& place);

// The same for the items of the `flat` lists of `type` alone.
std::optional<Destination> InnerDestinationOf(std::string_view header,
                                              const google::protobuf::Descriptor* type,
                                              const Place& place);

// Whether the header spells out the field's own name, so that a reader need not be told the field.
bool IsNamedAfterItsField(std::string_view header, const Destination& destination);

// Such as: unknown field "prize"; did you mean "price"?
std::string DescribeUnknownHeader(std::string_view header,
                                  const google::protobuf::Descriptor* type);

// The field of the same name in the items of a `flat` list, as modes.probability is to probability.
std::optional<Destination> NamesakeIn(const google::protobuf::FieldDescriptor* list,
                                      const Destination& outer);

// What turns numbers in the header's unit into the field's. `case_seconds` is the length of the
// case's unit of time. Throws InputError at `place` if they cannot be converted.
double FactorOfHeader(const Destination& destination, std::optional<double> case_seconds,
                      const Place& place);

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_CASES_TABLE_HEADERS_H_
