/* The one symbol that a plugin library exports. */
#ifndef STEELYARD_ABI_PLUGIN_H_
#define STEELYARD_ABI_PLUGIN_H_

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A host loads plugins of its own version and of every earlier one. */
#define SY_ABI_VERSION 1

enum { SY_ROLE_MODEL = 1, SY_ROLE_CRITERION = 2, SY_ROLE_OPTIMIZER = 3 };

/* This struct and all that it points to live as long as the process. */
typedef struct sy_plugin {
  uint32_t size;
  uint32_t abi_version;
  uint32_t role;
  /* The plugin's word in a case file: lower-case letters, digits and underscores. */
  const char* name;
  /* Numbers joined by dots. Results record it. */
  const char* version;
  /* One line for `steelyard plugins`. */
  const char* summary;
  /* The full name of the settings' message, or NULL if there are no settings. */
  const char* config_message;
  /* A serialized FileDescriptorSet with that message. Files under google/protobuf/ and
   * steelyard/options.proto may be left out. */
  const void* descriptor_set;
  size_t descriptor_set_size;
  /* An sy_model, sy_criterion or sy_optimizer, as the role says. */
  const void* functions;
  /* Returns the struct of an optional ability, such as SY_ABILITY_BOUNDS, or NULL. May be NULL. */
  const void* (*find_ability)(const char* name);
  /* For a model: the text of a commented case, which `steelyard new case` writes. May be NULL. */
  const char* example;
} sy_plugin;

/* Called once, at every start of the host: do no work here. */
__attribute__((visibility("default"))) const sy_plugin* steelyard_plugin(void);

/* Defined by the CMake function steelyard_add_plugin(), from its PROTOS and its EXAMPLE. */
extern const unsigned char steelyard_descriptor_set[];
extern const size_t steelyard_descriptor_set_size;
extern const unsigned char steelyard_example[];

#ifdef __cplusplus
}
#endif

#endif /* STEELYARD_ABI_PLUGIN_H_ */
