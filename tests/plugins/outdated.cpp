#include <tonotope/plugin.h>

const tt_plugin* tonotope_plugin() {
  static const tt_plugin plugin{0, nullptr, 0, nullptr};
  return &plugin;
}
