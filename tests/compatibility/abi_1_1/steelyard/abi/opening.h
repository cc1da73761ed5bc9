/* An optional ability of models: to open the files of another tool, so that `steelyard run FILE...`
 * needs no case.
 *
 * The host shows each file to every model that has this ability. It puts the files into the field
 * `files_field` of the model that is surest of them, and lets that model write the rest of the
 * case. The result holds the whole case, as any other does. */
#ifndef STEELYARD_ABI_OPENING_H_
#define STEELYARD_ABI_OPENING_H_

#include "steelyard/abi/host.h"

#define SY_ABILITY_OPENING "steelyard.opening/1"

/* How sure a model is that a file is its own. */
enum { SY_NOT_RECOGNIZED = 0, SY_RECOGNIZED_BY_NAME = 1, SY_RECOGNIZED_BY_CONTENT = 2 };

typedef struct sy_case_sink {
  uint32_t size;
  /* Adds whole fields in protobuf's text format, such as: criteria { cost {} } */
  void (*add)(const struct sy_case_sink* sink, const char* text);
} sy_case_sink;

/* This struct and its texts live as long as the process. */
typedef struct sy_opening {
  uint32_t size;
  /* For help and messages, such as "Open-PSA (.xml)". */
  const char* formats;
  /* The model's own field that takes the files. It is a list, and marked `file`. */
  const char* files_field;
  /* `name` is the file's name without its folder. The host does not ask about a .txtpb file, but
   * any other may be a case, in JSON too: leave those alone. Be quick, and report nothing. */
  uint32_t (*recognize)(const char* name, const sy_text_file* file);
  /* Writes the criteria, and any objectives and metrics to show. The model's fields can be read as
   * usual, with the user's changes to them. */
  sy_status (*write_case)(const sy_host* host, const sy_case_sink* sink);
} sy_opening;

#endif /* STEELYARD_ABI_OPENING_H_ */
