/* An optional ability of criteria: tables, curves and graphs that explain one scenario. */
#ifndef STEELYARD_ABI_DETAILS_H_
#define STEELYARD_ABI_DETAILS_H_

#include "steelyard/abi/criterion.h"

#define SY_ABILITY_DETAILS "steelyard.details/1"

enum { SY_CURVE_LINE = 1, SY_CURVE_BARS = 2 };

/* A graph in which some node has a shape is drawn as a tree: each edge hangs its `from` beneath its
 * `to`, and a node that is needed twice is repeated. The symbols are those of logic diagrams. */
enum {
  SY_SHAPE_CIRCLE = 1,
  SY_SHAPE_HOUSE = 2,
  SY_SHAPE_AND = 3,
  SY_SHAPE_OR = 4,
  SY_SHAPE_XOR = 5,
  SY_SHAPE_NOT = 6,
  SY_SHAPE_PRIORITY_AND = 7,
  SY_SHAPE_PRIORITY_OR = 8,
  SY_SHAPE_BOX = 9,
  SY_SHAPE_SPLIT_BOX = 10,
  /* The nodes to which its edges lead hang beneath it too. */
  SY_SHAPE_POINTED_BOX = 11,
  /* It stands beside the node to which its edge leads. */
  SY_SHAPE_TAG = 12,
  /* A graph of the next two is a tree of lines that branch from left to right. Each edge leads from
   * a fork to what follows it, with its label above the line and its group below. Forks stand in
   * columns that their labels head. An end has its label, and then its group, at the right. */
  SY_SHAPE_FORK = 13,
  SY_SHAPE_END = 14
};

/* A begin_ call opens a detail and the calls below it fill it. All data is copied. */
typedef struct sy_detail_builder {
  uint32_t size;

  void (*begin_table)(const struct sy_detail_builder* builder, const char* title,
                      uint32_t column_count, const char* const* headings);
  /* Cells come row by row. A cell is `text`, or `number` if `text` is NULL. */
  void (*add_cell)(const struct sy_detail_builder* builder, const char* text, double number);

  void (*begin_curve)(const struct sy_detail_builder* builder, const char* title, uint32_t style,
                      const char* x_label, const char* y_label);
  void (*add_series)(const struct sy_detail_builder* builder, const char* name, size_t count,
                     const double* x, const double* y);

  void (*begin_graph)(const struct sy_detail_builder* builder, const char* title);
  /* Nodes are numbered from 0 as they come. Nodes or edges of one `group` are drawn alike. */
  void (*add_node)(const struct sy_detail_builder* builder, const char* label, const char* group);
  void (*add_edge)(const struct sy_detail_builder* builder, uint32_t from, uint32_t to,
                   const char* label, const char* group);

  /* A sentence under the open detail. */
  void (*set_note)(const struct sy_detail_builder* builder, const char* note);

  /* The next two are for the open curve, and are missing in a host whose `size` ends above. */
  /* Makes the y axis logarithmic. Points at 0 or below are then not drawn. */
  void (*set_logarithmic)(const struct sy_detail_builder* builder);
  /* A labelled strip behind the series, from y = `low` up to `high`. The axis takes it in. */
  void (*add_band)(const struct sy_detail_builder* builder, const char* label, double low,
                   double high);

  /* The symbol of the node added last, and up to five letters to write in it, such as "2/3". A
   * shape that the host does not know is a box. */
  void (*set_shape)(const struct sy_detail_builder* builder, uint32_t shape, const char* mark);
} sy_detail_builder;

typedef struct sy_details {
  uint32_t size;
  /* Called after `prepare`, from one thread at a time. */
  sy_status (*describe)(const void* instance, const uint32_t* choices, uint64_t seed,
                        const sy_detail_builder* builder);
} sy_details;

#endif /* STEELYARD_ABI_DETAILS_H_ */
