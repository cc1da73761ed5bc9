// Which columns of a decision table are scored, and in which direction.
#ifndef STEELYARD_FRAMEWORK_TABLES_COLUMN_ROLES_H_
#define STEELYARD_FRAMEWORK_TABLES_COLUMN_ROLES_H_

#include "framework/tables/decision_table.h"

namespace steelyard::tables {

enum class ColumnRole { kUnused, kName, kCarried, kMinimize, kMaximize };

struct ColumnPlan {
  // Headings without their directions.
  std::vector<std::string> names;
  std::vector<ColumnRole> roles;
};

// A flag that names a column comes first, then the table's own directions, then *.
ColumnPlan PlanColumns(const Sheet& sheet, const Layout& layout,
                       const std::vector<NumberColumn>& columns,
                       std::optional<uint32_t> direction_row, const DecisionTableOptions& options,
                       std::vector<std::string>& warnings);

}  // namespace steelyard::tables

#endif  // STEELYARD_FRAMEWORK_TABLES_COLUMN_ROLES_H_
