#include "files/sound/decoding/sound_header.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>

namespace tonotope {
namespace {

/// How a container writes its chunks: a name, a size, and the content.
struct ChunkStyle {
  Offset first_at;
  Offset name_bytes;
  std::size_t size_bytes;
  Offset alignment;
  bool size_counts_header = false;
};

std::optional<ChunkStyle> chunk_style(Container container) {
  switch (container) {
    case Container::kWav:
    case Container::kAiff:
      return ChunkStyle{12, 4, 4, 2};
    case Container::kWave64:
      return ChunkStyle{40, 16, 8, 8, true};
    case Container::kCaf:
      return ChunkStyle{8, 4, 8, 1};
    default:
      return {};
  }
}

Offset size_in(ByteSource& bytes, const SoundHeader& header, const SoundHeader::SizeField& field) {
  const std::uint64_t size = bytes.number(field.at, field.width, header.big_endian);
  return static_cast<Offset>(std::min<std::uint64_t>(size, kNoEnd));
}

/// Programs that write to a pipe give a size of about 2 GB or 4 GB, or the largest, for "unknown".
bool is_placeholder(Offset size) {
  constexpr Offset kTwoGb = Offset{1} << 31, kSlack = 0x1010000;  // SoX's AIFF has 0x7F000000
  return size >= kNoEnd || std::abs(size - kTwoGb) <= kSlack ||
         (size < 2 * kTwoGb && size >= 2 * kTwoGb - kSlack);
}

struct Chunk {
  std::string name;
  SoundHeader::SizeField size;
  Offset content_at, end;
};

std::optional<Chunk> chunk_at(ByteSource& bytes, const SoundHeader& header, const ChunkStyle& style,
                              Offset offset) {
  const Offset size_at = offset + style.name_bytes;
  const Offset content_at = size_at + static_cast<Offset>(style.size_bytes);
  if (bytes.ends_by(content_at - 1)) return {};
  const SoundHeader::SizeField size{size_at, style.size_bytes,
                                    style.size_counts_header ? offset : content_at};
  const Offset end = std::max(content_at, size.from + size_in(bytes, header, size));
  return Chunk{std::string(bytes.at(offset, 4)), size, content_at, end};
}

bool has_plain_name(const Chunk& chunk) {
  return std::ranges::all_of(
      chunk.name, [](unsigned char c) { return std::isalnum(c) != 0 || c == ' ' || c == '_'; });
}

/// Where the next chunk starts. Some programs leave out the padding that should align it.
Offset past_padding(ByteSource& bytes, const SoundHeader& header, const ChunkStyle& style,
                    Offset end) {
  const Offset padding =
      (style.alignment - (end - header.start) % style.alignment) % style.alignment;
  if (padding == 0 || container_at(bytes, end) || skip_tags(bytes, end) > end) return end;
  const auto unaligned = chunk_at(bytes, header, style, end);
  const bool is_left_out =
      unaligned && has_plain_name(*unaligned) && unaligned->end <= header.file_end;
  return is_left_out ? end : end + padding;
}

void set_data(ByteSource& bytes, SoundHeader& header, Offset data_at,
              const SoundHeader::SizeField& field) {
  const Offset size = size_in(bytes, header, field);
  header.data_at = data_at;
  header.data_end = std::clamp(field.from + size, data_at, kNoEnd);
  if (!is_placeholder(size)) header.data_bytes = header.data_end - data_at;
  header.size_fields.push_back(field);
}

void read_file_size(ByteSource& bytes, SoundHeader& header, const SoundHeader::SizeField& field) {
  const Offset size = size_in(bytes, header, field);
  header.file_end = is_placeholder(size) ? 0 : field.from + size;
  header.size_fields.push_back(field);
}

void read_wav_format(ByteSource& bytes, SoundHeader& header, Offset content_at) {
  constexpr Offset kBlockAlignAt = 12;
  constexpr std::uint64_t kMp3Tag = 0x55;
  header.holds_mpeg = bytes.number(content_at, 2, header.big_endian) == kMp3Tag;
  header.block_bytes = size_in(bytes, header, {content_at + kBlockAlignAt, 2, 0});
}

bool read_chunks(ByteSource& bytes, SoundHeader& header, const ChunkStyle& style) {
  const Offset start = header.start;
  const bool is_aiff = header.container == Container::kAiff;
  const bool is_caf = header.container == Container::kCaf;
  const bool is_rf64 = bytes.has(start, "RF64");
  header.big_endian = is_aiff || is_caf || bytes.has(start, "RIFX");
  // RF64 keeps its sizes in a first chunk, ds64.
  constexpr Offset kRf64FileSizeAt = 20, kRf64DataSizeAt = 28;
  if (is_rf64) {
    read_file_size(bytes, header, {start + kRf64FileSizeAt, 8, start + 8});
  } else if (!is_caf) {
    read_file_size(
        bytes, header,
        {start + style.name_bytes, style.size_bytes, style.size_counts_header ? start : start + 8});
  }
  header.format_is_last = true;
  for (auto chunk = chunk_at(bytes, header, style, start + style.first_at); chunk;
       chunk = chunk_at(bytes, header, style, past_padding(bytes, header, style, chunk->end))) {
    if (chunk->name == "fmt " || chunk->name == "COMM" || chunk->name == "desc")
      header.format_is_last = false;
    if (chunk->name == "fmt ") read_wav_format(bytes, header, chunk->content_at);
    if (chunk->name != (is_aiff ? "SSND" : "data")) continue;
    Offset data_at = chunk->content_at;
    if (is_aiff) data_at += 8 + size_in(bytes, header, {data_at, 4, 0});  // an offset, a block size
    if (is_caf) data_at += 4;                                             // a count of edits
    set_data(bytes, header, data_at,
             is_rf64 ? SoundHeader::SizeField{start + kRf64DataSizeAt, 8, data_at} : chunk->size);
    return true;
  }
  return false;
}

void read_au(ByteSource& bytes, SoundHeader& header) {
  header.big_endian = bytes.has(header.start, ".snd");
  const Offset data_at = header.start + size_in(bytes, header, {header.start + 4, 4, 0});
  set_data(bytes, header, data_at, {header.start + 8, 4, data_at});
}

void read_sphere(ByteSource& bytes, SoundHeader& header) {
  constexpr Offset kUsualBytes = 1024, kMostBytes = 1 << 16;
  const std::string size(bytes.at(header.start + 8, 8));
  const Offset header_bytes =
      std::clamp<Offset>(std::strtoll(size.c_str(), nullptr, 10), kUsualBytes, kMostBytes);
  const std::string lines(bytes.at(header.start, static_cast<std::size_t>(header_bytes)));
  // A line holds a name, a type and a value: "sample_count -i 16000".
  const auto field = [&](const std::string& name) -> std::optional<double> {
    const std::size_t line = lines.find("\n" + name + " -");
    if (line == std::string::npos) return {};
    const std::size_t value = lines.find(' ', line + name.size() + 2);
    if (value == std::string::npos) return {};
    return static_cast<double>(std::strtoll(&lines[value], nullptr, 10));
  };
  header.data_at = header.start + header_bytes;
  const double data_bytes = field("sample_count").value_or(-1) *
                            field("channel_count").value_or(1) *
                            field("sample_n_bytes").value_or(1);
  if (data_bytes < 0 || data_bytes >= static_cast<double>(kNoEnd)) return;
  header.data_bytes = static_cast<Offset>(data_bytes);
  header.data_end = header.data_at + *header.data_bytes;
}

}  // namespace

std::optional<SoundHeader> SoundHeader::read(ByteSource& bytes, Offset start, Container container) {
  SoundHeader header{container, start};
  if (const auto style = chunk_style(container)) {
    if (!read_chunks(bytes, header, *style)) return {};
  } else if (container == Container::kAu) {
    constexpr Offset kAuHeaderBytes = 24;
    read_au(bytes, header);
    if (header.data_at < start + kAuHeaderBytes) return {};
  } else if (container == Container::kSphere) {
    read_sphere(bytes, header);
  } else {
    return {};
  }
  if (bytes.ends_by(header.data_at - 1)) return {};
  return header;
}

std::vector<Patch> SoundHeader::ending_at(Offset end) const {
  std::vector<Patch> patches;
  for (const SizeField& field : size_fields) {
    const Offset largest = field.width == 4 ? 0xFFFFFFFF : kNoEnd;
    const Offset size = std::min(end - field.from, largest);
    std::string digits;
    for (std::size_t i = 0; i < field.width; ++i) digits += static_cast<char>(size >> (8 * i));
    if (big_endian) std::ranges::reverse(digits);
    patches.push_back({field.at, digits});
  }
  return patches;
}

Offset SoundHeader::skip_chunks(ByteSource& bytes, Offset offset) const {
  const auto style = chunk_style(container);
  if (!style) return offset;
  // Samples may spell a name by chance, so a chunk that the header does not cover must be small.
  constexpr Offset kMostUncoveredBytes = 1 << 22;
  while (true) {
    offset = past_padding(bytes, *this, *style, offset);
    const auto chunk = chunk_at(bytes, *this, *style, offset);
    if (!chunk || !has_plain_name(*chunk) || container_at(bytes, offset)) return offset;
    if (skip_tags(bytes, offset) > offset || chunk->name == "data") return offset;
    const bool fits = chunk->end <= file_end || (chunk->end - offset <= kMostUncoveredBytes &&
                                                 !bytes.ends_by(chunk->end - 1));
    if (!fits) return offset;
    offset = chunk->end;
  }
}

bool SoundHeader::samples_end_at(ByteSource& bytes, Offset offset) const {
  constexpr std::size_t kMostPaddingBytes = 4096;
  const auto style = chunk_style(container);
  const Offset next = style ? past_padding(bytes, *this, *style, offset) : offset;
  if (skip_chunks(bytes, offset) > next || skip_tags(bytes, next) > next) return true;
  const std::string_view ahead = bytes.at(next, kMostPaddingBytes);
  const std::size_t zeros = std::min(ahead.find_first_not_of('\0'), ahead.size());
  const Offset after = next + static_cast<Offset>(zeros);
  return zeros < kMostPaddingBytes && (bytes.ends_by(after) || container_at(bytes, after));
}

}  // namespace tonotope
