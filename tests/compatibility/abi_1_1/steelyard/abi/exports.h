/* An optional ability of models and criteria: files about one scenario that are no part of the
 * result. An export is a table that may be too long to hold in memory, or a document for another
 * tool. The user names the file, and the host writes it whole or not at all. */
#ifndef STEELYARD_ABI_EXPORTS_H_
#define STEELYARD_ABI_EXPORTS_H_

#include "steelyard/abi/host.h"

#define SY_ABILITY_EXPORTS "steelyard.exports/1"

typedef struct sy_export {
  /* Its word in `--export NAME=FILE`: lower-case letters, digits and underscores. */
  const char* name;
  /* One line for `steelyard plugins`. */
  const char* summary;
  /* The usual suffix of a document, such as ".xml". NULL for a table, whose format is the host's
   * business. */
  const char* suffix;
} sy_export;

/* After a status other than SY_OK, such as for a full disk or Ctrl-C, stop and return it. */
typedef struct sy_export_sink {
  uint32_t size;
  /* A table starts with this, once. */
  sy_status (*set_headings)(const struct sy_export_sink* sink, uint32_t column_count,
                            const char* const* headings);
  /* Cells come row by row. A cell is `text`, or `number` if `text` is NULL. NaN is a blank. */
  sy_status (*add_cell)(const struct sy_export_sink* sink, const char* text, double number);
  /* The next bytes of a document. */
  sy_status (*add_bytes)(const struct sy_export_sink* sink, const void* bytes, size_t size);
  /* Whole sentences that the user sees once the file is written, such as what it leaves out. */
  void (*set_note)(const struct sy_export_sink* sink, const char* note);
} sy_export_sink;

/* This struct and all that it points to live as long as the process. */
typedef struct sy_exports {
  uint32_t size;
  uint32_t count;
  const sy_export* exports;
  /* Writes exports[index] for the scenario that has these options. `instance` is NULL for a model.
   * A criterion has been prepared, and `seed` is that of the scenario's metrics. Called from one
   * thread at a time. */
  sy_status (*write)(const sy_host* host, const void* instance, uint32_t index,
                     uint32_t decision_count, const uint32_t* choices, uint64_t seed,
                     const sy_export_sink* sink);
} sy_exports;

#endif /* STEELYARD_ABI_EXPORTS_H_ */
