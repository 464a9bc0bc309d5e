#include "files/formats/formats.hpp"

#include <fstream>
#include <tonotope/core/error.hpp>
#include <tonotope/core/limits.hpp>
#include <tonotope/core/text_file.hpp>

#include "files/common/module.hpp"
#include "files/maps/map_writer.hpp"
#include "files/matlab/mat_reader.hpp"
#include "files/matlab/mat_writer.hpp"
#include "files/pictures/picture.hpp"
#include "files/pulses/pulse_check.hpp"
#include "files/pulses/pulse_rows.hpp"
#include "files/pulses/pulse_titles.hpp"
#include "files/pulses/sequence_csv.hpp"
#include "files/sound/sound_frames.hpp"
#include "files/sound/sound_writer.hpp"
#include "files/tables/csv.hpp"
#include "files/tables/csv_reader.hpp"
#include "files/tables/npy.hpp"
#include "files/tables/npy_reader.hpp"
#include "platform/file.hpp"

namespace tonotope {
namespace {

namespace fs = std::filesystem;
using Holds = Format::Holds;

/// Adapts a writer that has no options to the table.
template <auto open>
std::unique_ptr<Writer> write_with(const fs::path& path, const Stream& stream,
                                   const Format& /*format*/, const WriterOptions& /*options*/) {
  return open(path, stream);
}

std::unique_ptr<Writer> load_mat_writer(const fs::path& path, const Stream& stream) {
  const auto open = module_function<decltype(tonotope_mat_writer)>("matlab", "tonotope_mat_writer");
  return std::unique_ptr<Writer>(open(path, stream));
}

std::unique_ptr<Writer> write_as_sound(const fs::path& path, const Stream& stream,
                                       const Format& format, const WriterOptions& options) {
  return sound_writer(path, stream, format.ending == ".flac", options.bits);
}

std::unique_ptr<Writer> write_as_picture(const fs::path& path, const Stream& stream,
                                         const Format& format, const WriterOptions& options) {
  return picture_writer(path, stream, format.name(), options);
}

StoredFrames read_pulse_csv(const fs::path& path) {
  const fs::path file = path == "-" ? fs::path(platform::standard_input_path()) : path;
  const std::string name = path == "-" ? "standard input" : path;
  return {.name = name, .pulse_rows = read_pulse_rows(file, name)};
}

StoredFrames read_any_csv(const fs::path& path) {
  if (is_pulse_csv(path)) return read_pulse_csv(path);
  const std::string csv = read_text(path, limits::kTableBytes);
  if (has_pulse_header(csv)) return {.name = path, .pulse_rows = parse_pulse_rows(csv, path)};
  return csv_frames(csv, path);
}

StoredFrames read_npy_file(const fs::path& path) {
  auto file = std::make_unique<std::ifstream>(path, std::ios::binary);
  if (!*file) fail_system(path, "read it");
  return npy_frames(std::move(file), path);
}

StoredFrames read_mat_file(const fs::path& path) {
  StoredFrames stored;
  module_function<decltype(tonotope_mat_reader)>("matlab", "tonotope_mat_reader")(path, stored);
  return stored;
}

constexpr const char* kFedEndings = "a wire takes .npy, .csv, .mat or a sound file";

/// Sound is known by its content, so it may have any ending.
StoredFrames read_unknown_ending(const fs::path& path) {
  const std::string ending = lower_case(path.extension().string());
  if (ending == ".txt" || ending == ".tsv") return read_any_csv(path);
  if (ending == ".npz")
    fail(path, "this is an archive of arrays; ", kFedEndings, ", so save one with numpy.save");
  try {
    return sound_frames(path);
  } catch (const Error&) {
    std::error_code error;
    if (ending.empty() || !fs::is_regular_file(path, error)) throw;
    fail(path, "its ending names no format, and it cannot be read as sound; ", kFedEndings);
  }
}

/// The first ending that matches is taken, so ".seq.csv" comes before ".csv".
constexpr Format kFormats[] = {
    {".seq.csv", Holds::kPulses, write_with<sequence_writer>, read_pulse_csv},
    {".csv", Holds::kAnyKind, write_with<csv_writer>, read_any_csv},
    {".npy", Holds::kAnyKind, write_with<npy_writer>, read_npy_file},
    {".mat", Holds::kAnyKind, write_with<load_mat_writer>, read_mat_file},
    {".wav", Holds::kSound, write_as_sound, sound_frames},
    {".flac", Holds::kSound, write_as_sound, sound_frames},
    {".png", Holds::kPicture, write_as_picture},
    {".svg", Holds::kPicture, write_as_picture},
    {".pdf", Holds::kPicture, write_as_picture},
    {".yaml", Holds::kMap, write_with<map_writer>},
    // The sound reader goes by a file's content. These endings tell which files of a folder to try.
    {".wave", Holds::kSound, nullptr, sound_frames},
    {".ogg", Holds::kSound, nullptr, sound_frames},
    {".oga", Holds::kSound, nullptr, sound_frames},
    {".opus", Holds::kSound, nullptr, sound_frames},
    {".mp3", Holds::kSound, nullptr, sound_frames},
    {".aif", Holds::kSound, nullptr, sound_frames},
    {".aiff", Holds::kSound, nullptr, sound_frames},
    {".aifc", Holds::kSound, nullptr, sound_frames},
    {".au", Holds::kSound, nullptr, sound_frames},
    {".snd", Holds::kSound, nullptr, sound_frames},
    {".caf", Holds::kSound, nullptr, sound_frames},
    {".w64", Holds::kSound, nullptr, sound_frames},
    {".rf64", Holds::kSound, nullptr, sound_frames},
    {".sph", Holds::kSound, nullptr, sound_frames},
    {".nist", Holds::kSound, nullptr, sound_frames},
    {".voc", Holds::kSound, nullptr, sound_frames},
    {".m4a", Holds::kSound, nullptr, sound_frames},
    {".aac", Holds::kSound, nullptr, sound_frames},
};

void check_kind(const std::string& name, const Format& format, const Stream& stream) {
  if (format.holds == Holds::kPulses && stream.kind != "pulses")
    fail(name, "this format holds pulses, but the wire carries ", stream.kind);
  if (format.holds == Holds::kSound && (stream.kind != "audio" || stream.is_complex)) {
    fail(name, "this format holds sound, but the wire carries ",
         stream.is_complex ? "complex " : "", stream.kind,
         "; name an audio wire, as in -o sound=FILE, or save as .csv or .npy");
  }
}

}  // namespace

const Format* find_format(const fs::path& path) {
  const std::string name = lower_case(path.filename().string());
  for (const Format& format : kFormats) {
    if (name.ends_with(format.ending)) return &format;
  }
  return nullptr;
}

bool has_format_for(const fs::path& path, Holds holds) {
  const Format* format = find_format(path);
  return format != nullptr && format->holds == holds;
}

const Format& format_named(const std::string& name) {
  return output_format("--format ." + name);  // a refusal then names the option
}

const Format& output_format(const fs::path& path) {
  const Format* format = find_format(path);
  if (format == nullptr || format->writer == nullptr)
    fail(path, "the ending names no format; expected one of: ", join(output_endings()));
  return *format;
}

const Format& output_format(const fs::path& path, const WriterOptions& options, const char* usual) {
  if (path != "-") return output_format(path);
  return format_named(options.format.empty() ? usual : options.format);
}

std::vector<std::string> output_endings() {
  std::vector<std::string> endings;
  for (const Format& format : kFormats) {
    if (format.writer != nullptr) endings.emplace_back(format.ending);
  }
  return endings;
}

std::vector<std::string> picture_endings() {
  std::vector<std::string> endings;
  for (const Format& format : kFormats) {
    if (format.holds == Holds::kPicture) endings.emplace_back(format.ending);
  }
  return endings;
}

bool is_picture(const fs::path& path, const WriterOptions& options) {
  return output_format(path, options).holds == Holds::kPicture;
}

void check_format(const fs::path& path, const Stream& stream) {
  check_kind(path, output_format(path), stream);
}

StoredFrames read_frames(const fs::path& path) {
  const Format* format = find_format(path);
  if (format == nullptr) return read_unknown_ending(path);
  if (format->frames == nullptr) {
    fail(path, format->holds == Holds::kMap ? "a map" : "a picture", " cannot be fed to a wire; ",
         kFedEndings);
  }
  return format->frames(path);
}

bool may_hold_pulses(const fs::path& path) {
  const std::string ending = lower_case(path.extension().string());
  return path == "-" || ending == ".csv" || ending == ".mat";
}

StoredFrames read_pulses(const fs::path& path) {
  const bool is_csv = path == "-" || lower_case(path.extension().string()) == ".csv";
  return is_csv ? read_pulse_csv(path) : read_frames(path);
}

std::unique_ptr<Writer> open_writer(const fs::path& path, const Stream& stream,
                                    const WriterOptions& options) {
  const Format& format = output_format(path, options, stream.kind == "audio" ? "wav" : "csv");
  check_kind(path == "-" ? "standard output" : path, format, stream);
  std::unique_ptr<Writer> writer = format.writer(path, stream, format, options);
  if (stream.kind == "pulses" && format.holds != Holds::kPicture) {
    PulseCheck pulses(writer->stream(), writer->name(), !options.map_may_change);
    writer->check_with(
        [pulses = std::move(pulses)](InFrames frames) mutable { pulses.check(frames); });
  }
  return writer;
}

}  // namespace tonotope
