#include "io/writer.hpp"

#include <algorithm>
#include <tonotope/core/error.hpp>
#include <vector>

#include "io/csv.hpp"
#include "io/npy.hpp"
#include "io/sequence_csv.hpp"
#include "io/sound_writer.hpp"

namespace tonotope {

std::string format_of(const std::filesystem::path& path) {
  const std::vector<std::string> endings{".seq.csv", ".csv", ".npy", ".wav", ".flac"};
  const std::string name = lower_case(path.filename().string());
  for (const std::string& ending : endings) {
    if (name.ends_with(ending)) return ending.substr(1);
  }
  fail(path, "the ending names no format; expected one of: ", join(endings));
}

std::unique_ptr<Writer> open_writer(const std::filesystem::path& path, const Stream& stream,
                                    const WriterOptions& options) {
  std::string format = stream.kind == "audio" ? "wav" : "csv";
  if (path != "-" || !options.format.empty()) {
    format = format_of(path != "-" ? path : std::filesystem::path("--format ." + options.format));
  }
  if (format == "csv") return csv_writer(path, stream);
  if (format == "seq.csv") return sequence_writer(path, stream);
  if (format == "npy") return npy_writer(path, stream);
  return sound_writer(path, stream, format == "flac", options.bits);
}

}  // namespace tonotope
