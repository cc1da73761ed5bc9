/* What the host does for any plugin. */
#ifndef STEELYARD_ABI_HOST_H_
#define STEELYARD_ABI_HOST_H_

#include <stddef.h>
#include <stdint.h>

typedef int32_t sy_status;
enum {
  SY_OK = 0,
  SY_FAILED = 1,    /* the plugin's fault */
  SY_BAD_INPUT = 2, /* the case's fault, its size included */
  SY_CANCELLED = 3  /* gave up because should_stop said so */
};

enum {
  SY_REPORT_FAILURE = 1, /* goes before SY_FAILED */
  SY_REPORT_MISTAKE = 2, /* rejects the case; report all that you find, then SY_BAD_INPUT */
  SY_REPORT_WARNING = 3, /* the result may mislead; repeats are shown once */
  SY_REPORT_NOTE = 4,    /* needed to read the result, such as what an optimum ranges over */
  /* A criterion's warning that it could not evaluate a scenario, and has ruled it out instead. No
   * search is then called proved. */
  SY_REPORT_UNEVALUATED = 5
};

/* A file's text as UTF-8 with bare line feeds, however it was saved. Only the host makes these. */
typedef struct sy_text_file {
  const char* text;
  size_t size;
} sy_text_file;

/* Each use of a plugin in a case has its own sy_host, valid until that use is destroyed, as is
 * every pointer that it returns. Any thread may call it.
 *
 * A path starts at `config` (the plugin's own settings) or `model`, and goes on by field name and
 * by index from 0: "model.streams[2].flow". A map is a list of `key` and `value`, sorted by key.
 * A path that the schema does not have gives SY_FAILED, and the host says why. */
typedef struct sy_host {
  uint32_t size;
  /* The name of the case's model plugin. */
  const char* model_name;

  /* Returns the struct of an optional service of later hosts, or NULL. */
  const void* (*find_ability)(const struct sy_host* host, const char* name);

  /* The host turns `path` into file:line:column. NULL stands for the plugin's own entry. */
  void (*report)(const struct sy_host* host, uint32_t kind, const char* path, const char* message);

  /* The length of a list; for any other field, 1 if the case gives it and 0 if not. */
  sy_status (*count)(const struct sy_host* host, const char* path, size_t* count);
  /* A number, a bool as 0 or 1, or an enum's number. An absent field gives its default. */
  sy_status (*number)(const struct sy_host* host, const char* path, double* number);
  /* A string, or an enum's name. */
  sy_status (*text)(const struct sy_host* host, const char* path, const char** text);
  /* A message, such as "config" or "model", in protobuf's wire format. */
  sy_status (*serialized)(const struct sy_host* host, const char* path, const void** bytes,
                          size_t* size);
  /* The content of the file that a field marked `file` names. Its hash goes into the result. */
  sy_status (*file)(const struct sy_host* host, const char* path, const void** bytes, size_t* size);
  /* The same for a text file. */
  sy_status (*text_file)(const struct sy_host* host, const char* path, const sy_text_file** file);
  /* A text file that `from` names at the byte `offset`, relative to the folder of `from`. */
  sy_status (*text_file_beside)(const struct sy_host* host, const sy_text_file* from, size_t offset,
                                const char* name, const sy_text_file** file);
  /* As `report`, at a byte of a text file. */
  void (*report_in_file)(const struct sy_host* host, uint32_t kind, const sy_text_file* file,
                         size_t offset, const char* message);

  /* Calls task(context, i) for each i below `count` on the host's threads, and waits. */
  void (*parallel_for)(const struct sy_host* host, size_t count,
                       void (*task)(void* context, size_t index), void* context);
  /* Shows how far a long call is. `fraction` runs from 0 to 1, and is negative if unknown. */
  void (*progress)(const struct sy_host* host, double fraction, const char* activity);
  /* Nonzero after Ctrl-C or the time limit. Cheap: poll it in long calls. */
  int32_t (*should_stop)(const struct sy_host* host);
} sy_host;

#endif /* STEELYARD_ABI_HOST_H_ */
