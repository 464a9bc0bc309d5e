#include "pipeline/records/digest.hpp"

#include <sha2.h>

#include <array>

#include "files/sound/decoding/byte_source.hpp"

namespace tonotope {
namespace {

class Sha256 {
 public:
  Sha256() { SHA256Init(&context_); }

  void add(std::string_view bytes) {
    SHA256Update(&context_, reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
  }
  std::string finish() {
    std::array<char, SHA256_DIGEST_STRING_LENGTH> digits{};
    return SHA256End(&context_, digits.data());
  }

 private:
  SHA2_CTX context_{};
};

}  // namespace

std::string sha256_of_bytes(std::string_view bytes) {
  Sha256 hash;
  hash.add(bytes);
  return hash.finish();
}

std::string sha256_of(ByteSource& source) {
  constexpr std::size_t kBytesPerRead = 65536;
  Sha256 hash;
  for (Offset offset = 0;;) {
    const std::string_view bytes = source.at(offset, kBytesPerRead);
    if (bytes.empty()) return hash.finish();
    hash.add(bytes);
    offset += std::ssize(bytes);
  }
}

std::string sha256_of_file(const std::filesystem::path& file) {
  std::error_code error;
  if (file == "-" || !std::filesystem::is_regular_file(file, error)) return "";
  ByteSource source(file, file);
  return sha256_of(source);
}

}  // namespace tonotope
