#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>
#include <string_view>
#include <tonotope/core/error.hpp>
#include <tonotope/core/file_trace.hpp>
#include <tonotope/core/fork_guard.hpp>
#include <tonotope/core/text_file.hpp>
#include "platform/encoding.hpp"

namespace tonotope {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  const ForkGuard no_fork;
  return platform::to_utf8(std::move(bytes), encoding);
}

/// Detects UTF-16 or UTF-32, from a byte-order mark or from the zero bytes of a first ASCII letter.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.substr(1, 3) == "\0\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

/// It has no early exit, so that the compiler can use vectors.
bool is_ascii(std::string_view bytes) {
  unsigned char all_bits = 0;
  for (const char c : bytes) all_bits |= static_cast<unsigned char>(c);
  return all_bits < 0x80;
}

bool is_sound(std::string_view bytes) {
  constexpr std::array kMarks{"RIFF"sv,   "RF64"sv,    "riff."sv,    "fLaC"sv,
                              "OggS"sv,   "FORM\0"sv,  "ID3"sv,      ".snd"sv,
                              "caff\0"sv, "NIST_1A"sv, "\xFF\xFB"sv, "\xFF\xF3"sv};
  return bytes.find('\0') != std::string_view::npos &&
         std::ranges::any_of(kMarks,
                             [&](std::string_view mark) { return bytes.starts_with(mark); });
}

void replace_all(std::string& within, std::string_view from, std::string_view to) {
  std::string replaced;
  std::size_t done = 0;
  for (auto at = within.find(from); at != std::string::npos; at = within.find(from, done)) {
    replaced.append(within, done, at - done).append(to);
    done = at + from.size();
  }
  if (done > 0) within = replaced.append(within, done);
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name) {
  std::optional<std::string> decoded;
  if (const char* wide = wide_encoding(bytes)) {
    decoded = to_utf8(std::move(bytes), wide);
  } else if (is_ascii(bytes)) {
    decoded = std::move(bytes);
  } else {
    for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
      if (!decoded) decoded = to_utf8(bytes, encoding);
    }
  }
  if (!decoded || decoded->find('\0') != std::string::npos) {
    fail(name, "this is not a text file; save it as UTF-8");
  }
  replace_all(*decoded, "\xEF\xBB\xBF", "");
  replace_all(*decoded, "\xC2\xA0", " ");  // no-break spaces come with text pasted from a page
  replace_all(*decoded, "\r\n", "\n");
  replace_all(*decoded, "\r", "\n");
  if (decoded->ends_with('\x1A')) decoded->pop_back();  // the end-of-file mark of DOS
  return *decoded;
}

std::string read_text(const std::filesystem::path& file, std::size_t most_bytes) {
  FileTrace::note(file);
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.c_str(), "rb"));
  if (!stream) fail(file, "cannot read it: ", std::strerror(errno));
  std::string bytes;
  std::array<char, 16384> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), stream.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() == count && is_sound(bytes))
      fail(file, "this is a sound file, but a graph, a map or a table is expected here");
    if (bytes.size() > most_bytes)
      fail(file, "larger than the limit of ", most_bytes >> 20, " MiB");
  }
  if (std::ferror(stream.get()) != 0) fail(file, "cannot read it: ", std::strerror(errno));
  return decode_text(std::move(bytes), file.string());
}

}  // namespace tonotope
