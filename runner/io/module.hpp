#pragma once

#include <dlfcn.h>

#include <string>
#include <tonotope/core/library.hpp>
#include <tonotope/stream.hpp>

namespace tonotope {

/// A function from one of the runner's own parts that is loaded only when needed.
template <class Function>
Function* module_function(const std::string& module, const char* name) {
  const std::filesystem::path file = installed_prefix() / "lib/tonotope" / (module + ".so");
  void* handle = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* function = handle != nullptr ? dlsym(handle, name) : nullptr;
  if (function == nullptr) fail(file, "cannot load it: ", from_c(dlerror()));
  return reinterpret_cast<Function*>(function);
}

}  // namespace tonotope
