#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace tonotope {

struct InputFile {
  std::filesystem::path path;
  std::string stem;  ///< its path below the folder that was named, without its ending
};

/// Each named file, and the sound files (or sequence files, for `pulses`) below each named folder,
/// in a fixed order. Hidden ones are passed over. A link to a folder is followed only if that
/// folder is not reached otherwise.
std::vector<InputFile> find_input_files(const std::vector<std::string>& inputs, bool pulses);

/// The inputs that are not the result of another of them, which an earlier run may have left there.
std::vector<InputFile> without_results(
    std::vector<InputFile> inputs,
    const std::function<std::vector<std::filesystem::path>(const InputFile&)>& results_of);

}  // namespace tonotope
