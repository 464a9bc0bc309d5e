/// The table of file formats. Whatever chooses by a file's ending, or lists endings, asks here.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "files/common/stored_frames.hpp"
#include "files/common/writer.hpp"

namespace tonotope {

struct Format {
  /// The kinds of wire that a format can hold. A picture can show any kind.
  enum class Holds { kAnyKind, kPulses, kSound, kPicture, kMap };

  std::string_view ending;  ///< in lower case, with its dot, such as ".seq.csv"
  Holds holds;
  /// Null if the format is only read.
  std::unique_ptr<Writer> (*writer)(const std::filesystem::path&, const Stream&, const Format&,
                                    const WriterOptions&);
  /// Reads the file for feeding a wire. Null for a picture.
  StoredFrames (*frames)(const std::filesystem::path&) = nullptr;

  /// The ending without its dot.
  std::string name() const { return std::string(ending.substr(1)); }
};

/// The format that a file's ending names, in either case; null if there is none.
const Format* find_format(const std::filesystem::path& path);
/// Whether a file's ending names a format that holds this.
bool has_format_for(const std::filesystem::path& path, Format::Holds holds);
/// The format of this name, such as "wav". Fails unless it can be written.
const Format& format_named(const std::string& name);

/// The format that a result's ending names. Fails unless it can be written.
const Format& output_format(const std::filesystem::path& path);
/// The same, but for "-" (standard output) the options name the format, or else `usual` does.
const Format& output_format(const std::filesystem::path& path, const WriterOptions& options,
                            const char* usual = "csv");

/// The endings that can be written, for help texts and messages.
std::vector<std::string> output_endings();
std::vector<std::string> picture_endings();

bool is_picture(const std::filesystem::path& path, const WriterOptions& options);

/// Fails if the format that a file's ending names cannot hold the stream's kind.
void check_format(const std::filesystem::path& path, const Stream& stream);

/// What a file holds, for feeding a wire. A file whose ending names no format is tried as sound.
StoredFrames read_frames(const std::filesystem::path& path);
bool may_hold_pulses(const std::filesystem::path& path);
/// The same for a file that must hold pulses. "-" is CSV on standard input.
StoredFrames read_pulses(const std::filesystem::path& path);

/// The writer for a file's ending. Fails if that format cannot hold the stream.
std::unique_ptr<Writer> open_writer(const std::filesystem::path& path, const Stream& stream,
                                    const WriterOptions& options = {});

}  // namespace tonotope
