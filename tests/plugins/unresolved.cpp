#include <tonotope/plugin.h>

extern "C" __attribute__((visibility("default"))) const tt_plugin* defined_nowhere();

const tt_plugin* tonotope_plugin() { return defined_nowhere(); }
