/* A plugin written against version 1 of the C interface. */
#include <stdlib.h>
#include <tonotope/plugin.h>

/* NOLINTBEGIN(modernize-*): this file is C. */
static void* create(const tt_node_type* type, const tt_setup* setup) {
  (void)type;
  if (setup->inputs[0]->is_complex) {
    setup->refuse(setup->context, "", "expected real values");
    return NULL;
  }
  float* factor = malloc(sizeof *factor);
  if (factor) *factor = (float)-setup->values[0].numbers[0];
  return factor;
}

static const char* process(void* node, const tt_block* block) {
  const tt_frames in = block->inputs[0];
  for (size_t i = 0; i < in.count * in.floats; ++i)
    block->outputs[0].data[i] = *(float*)node * in.data[i];
  return NULL;
}

static const tt_port input = {"in", "", "", 0}, output = {"out", "", "", 0};
static const tt_parameter scale = {"scale", TT_NUMBER, "", "A factor.", "", "1", 0, 0, 10};
static const tt_node_type negate = {
    "negate", "Flips the sign.", 0,    &input, 1,   &output, 1, &scale, 1,
    create,   process,           NULL, NULL,   free};

const tt_plugin* tonotope_plugin(void) {
  static const tt_plugin plugin = {TT_INTERFACE_VERSION, &negate, 1, NULL};
  return &plugin;
}
/* NOLINTEND(modernize-*) */
