// Follows "MAT-File Format" (MathWorks), on level 5 files.
#include "files/matlab/mat_check.hpp"

#include <matio.h>
#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <string_view>
#include <tonotope/core/error.hpp>

#include "files/common/file_access.hpp"

namespace tonotope {
namespace {

constexpr std::size_t kWordBytes = 4, kTagBytes = 8;

std::uint32_t word_at(std::string_view bytes, std::size_t index) {
  std::uint32_t word = 0;
  std::memcpy(&word, bytes.data() + index * kWordBytes, kWordBytes);
  return word;
}

class ElementCheck {
 public:
  explicit ElementCheck(std::string file) : file_(std::move(file)) {}

  /// `type` is that of the variable's tag, and `bytes` what follows the tag.
  void check_variable(std::uint32_t type, std::string& bytes) const {
    if (type != MAT_T_COMPRESSED) return check_matrix({type, bytes}, 0);
    const std::string whole = inflated(bytes);
    std::string_view rest = whole;
    check_matrix(take(rest), 0);
  }

 private:
  struct Element {
    std::uint32_t type;
    std::string_view bytes;
  };

  void require(bool holds, const char* cause) const {
    if (!holds) fail(file_, "it is damaged: ", cause);
  }

  std::string inflated(std::string& packed) const {
    constexpr std::size_t kPiece = 1 << 16;
    z_stream stream{};
    stream.next_in = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(packed.size());
    std::string whole;
    int status = inflateInit(&stream);
    while (status == Z_OK) {
      whole.resize(stream.total_out + kPiece);
      stream.next_out = reinterpret_cast<Bytef*>(whole.data() + stream.total_out);
      stream.avail_out = kPiece;
      status = inflate(&stream, Z_NO_FLUSH);
    }
    whole.resize(stream.total_out);
    inflateEnd(&stream);
    // If the stream lacks its end, the lengths inside it decide.
    require(status == Z_STREAM_END || status == Z_BUF_ERROR, "a variable cannot be unpacked");
    return whole;
  }

  /// An element of up to four bytes may lie within its tag, with its length in the upper half.
  Element take(std::string_view& rest) const {
    require(rest.size() >= kTagBytes, "a variable lacks a part");
    const std::uint32_t first = word_at(rest, 0), short_length = first >> 16;
    const std::size_t start = short_length > 0 ? kWordBytes : kTagBytes;
    const std::size_t length = short_length > 0 ? short_length : word_at(rest, 1);
    require(length <= rest.size() - start && short_length <= kWordBytes,
            "a part is longer than its variable");
    const Element element{first & 0xFFFF, rest.substr(start, length)};
    const std::size_t padded = (start + length + kTagBytes - 1) / kTagBytes * kTagBytes;
    rest.remove_prefix(std::min(rest.size(), padded));
    return element;
  }

  std::string_view take_bytes(std::string_view& rest, matio_types type) const {
    const Element element = take(rest);
    require(element.type == type, "a part of a variable has the wrong type");
    return element.bytes;
  }

  /// The product of the sizes.
  double take_count(std::string_view& rest) const {
    const std::string_view sizes = take_bytes(rest, MAT_T_INT32);
    require(sizes.size() >= 2 * kWordBytes && sizes.size() % kWordBytes == 0,
            "a variable has no size");
    constexpr std::uint32_t kLargestSize = 0x7FFFFFFF;
    double count = 1;
    for (std::size_t i = 0; i < sizes.size() / kWordBytes; ++i) {
      require(word_at(sizes, i) <= kLargestSize, "a variable has a negative size");
      count *= word_at(sizes, i);
    }
    return count;
  }

  double take_field_count(std::string_view& rest) const {
    const std::string_view length = take_bytes(rest, MAT_T_INT32);
    const std::string_view names = take_bytes(rest, MAT_T_INT8);
    require(length.size() == kWordBytes && word_at(length, 0) > 0 &&
                names.size() % word_at(length, 0) == 0,
            "the names of a struct's fields are cut short");
    return static_cast<double>(names.size()) / word_at(length, 0);
  }

  void take_numbers(std::string_view& rest, double count) const {
    const auto [type, bytes] = take(rest);
    const std::size_t size = type <= MAT_T_UINT64 ? Mat_SizeOf(static_cast<matio_types>(type)) : 0;
    require(size > 0 && count * static_cast<double>(size) == static_cast<double>(bytes.size()),
            "a matrix does not hold as many values as its size says");
  }

  void check_matrix(Element matrix, int depth) const {
    constexpr int kDeepest = 64;
    require(matrix.type == MAT_T_MATRIX, "it holds something that is no variable");
    require(depth < kDeepest, "its cells or structs are nested too deeply");
    std::string_view rest = matrix.bytes;
    if (rest.empty() && depth > 0) return;
    const std::string_view flags = take_bytes(rest, MAT_T_UINT32);
    require(flags.size() == 2 * kWordBytes, "a variable has no class");
    const std::uint32_t kind = word_at(flags, 0) & 0xFF;
    if (kind == MAT_C_OPAQUE) return;  // such as a string or a table, which matio passes over
    const double count = take_count(rest);
    take_bytes(rest, MAT_T_INT8);  // its name
    // Only a sparse matrix, or a short text of blanks, takes less than a byte for each value.
    constexpr double kShortText = 1000;
    require(kind == MAT_C_SPARSE || count <= static_cast<double>(rest.size()) + kShortText,
            "a variable is too short for its size");
    if (kind >= MAT_C_DOUBLE && kind <= MAT_C_UINT64) {
      take_numbers(rest, count);
      if ((word_at(flags, 0) & MAT_F_COMPLEX) != 0) take_numbers(rest, count);
    } else if (kind == MAT_C_CELL || kind == MAT_C_STRUCT || kind == MAT_C_FUNCTION) {
      const double members = kind == MAT_C_STRUCT ? count * take_field_count(rest) : count;
      for (std::size_t i = 0; static_cast<double>(i) < members; ++i)
        check_matrix(take(rest), depth + 1);
    } else {
      require(kind == MAT_C_CHAR || kind == MAT_C_SPARSE || kind == MAT_C_OBJECT,
              "a variable has an unknown class");
      const int parts = kind == MAT_C_SPARSE ? 3 : 1;
      for (int i = 0; i < parts; ++i) take(rest);
      while (!rest.empty()) take(rest);
    }
  }

  std::string file_;
};

}  // namespace

bool check_mat_file(const std::filesystem::path& path) {
  constexpr std::size_t kHeaderBytes = 128;
  std::ifstream file(path, std::ios::binary);
  if (!file) fail_system(path, "read it");
  const auto read = [&file](std::size_t count) {
    std::string bytes(count, '\0');
    file.read(bytes.data(), static_cast<std::streamsize>(count));
    return bytes;
  };
  const std::string header = read(kHeaderBytes);
  if (header.starts_with("# ") || header.starts_with("Octave-"))
    fail(path, "this is Octave's own format; save it with the option -v7");
  if (header.ends_with(std::string_view("\0\x02IM", 4))) {
    constexpr std::streamoff kHdf5Start = 512;
    file.seekg(kHdf5Start);
    if (read(kWordBytes) != "\x89HDF") fail(path, "it is damaged: it lacks its HDF5 part");
    return true;
  }
  if (!header.ends_with(std::string_view("\0\x01IM", 4)))
    fail(path, "this is not a MAT file of version 5 to 7.3; save it with the option -v7");
  const std::uintmax_t size = std::filesystem::file_size(path);
  const ElementCheck check(path);
  for (std::uintmax_t end = kHeaderBytes; end < size;) {
    const std::string tag = read(kTagBytes);
    end += kTagBytes + word_at(tag, 1);
    if (end > size) fail(path, "it is cut short: at least ", end - size, " bytes are missing");
    std::string bytes = read(word_at(tag, 1));
    check.check_variable(word_at(tag, 0), bytes);
  }
  return false;
}

}  // namespace tonotope
