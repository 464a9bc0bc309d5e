#include "files/pulses/pulse_rows.hpp"

#include <algorithm>
#include <cmath>
#include <tonotope/core/limits.hpp>
#include <tonotope/core/log.hpp>
#include <tonotope/core/text_file.hpp>

#include "files/common/file_access.hpp"
#include "files/pulses/pulse_titles.hpp"
#include "files/pulses/sequence.hpp"
#include "platform/file.hpp"

namespace tonotope {
namespace {

constexpr std::size_t kPieceBytes = std::size_t{1} << 20;

bool is_regular(const std::optional<platform::FileStatus>& status) {
  return status && status->type == platform::FileStatus::Type::kRegular;
}

/// Pulses are read more than once, so a pipe is copied to a temporary file.
platform::File open_to_reread(const std::filesystem::path& path, const std::string& name) {
  platform::File file = platform::File::open_to_read(path);
  if (!file) fail_system(name, "read it");
  if (is_regular(file.status())) return file;
  std::error_code no_folder;  // shows when the file is created
  platform::File copy = platform::File::create_scratch(
      std::filesystem::temp_directory_path(no_folder) / "tonotope-XXXXXX");
  std::string block(kPieceBytes, '\0');
  while (const std::int64_t count = file.read(block)) {
    if (count < 0) fail_system(name, "read it");
    const std::string_view bytes(block.data(), static_cast<std::size_t>(count));
    const bool is_narrow_text = bytes.find('\0') == std::string_view::npos;
    if (!copy || !copy.write_all(bytes)) fail_system(name, "copy it to a temporary file");
    if (!is_narrow_text && copy.seek(0, SEEK_CUR) > static_cast<std::int64_t>(limits::kTableBytes))
      break;  // it will be refused
  }
  return copy;
}

/// A text file in pieces of whole lines. A copy reads on from the same place.
class TextPieces {
 public:
  TextPieces(const std::filesystem::path& path, std::string name)
      : file_(std::make_shared<const platform::File>(open_to_reread(path, name))),
        name_(std::move(name)) {}

  bool has_more() const { return has_more_; }

  std::string next() {
    std::string bytes = read(kPieceBytes);
    has_more_ = bytes.size() == kPieceBytes;
    // UTF-16 and UTF-32 cannot be cut at a byte, so they are read whole.
    if (has_more_ && offset_ == 0 && bytes.find('\0') != std::string::npos) {
      bytes = read(limits::kTableBytes + 1);
      if (bytes.size() > limits::kTableBytes)
        fail(name_, "a file above ", limits::kTableBytes >> 20, " MiB must be text in UTF-8");
      has_more_ = false;
    }
    if (has_more_) {
      std::size_t end = bytes.rfind('\n');
      if (end == std::string::npos) end = bytes.rfind('\r');
      if (end == std::string::npos) fail(name_, "a line is longer than ", kPieceBytes, " bytes");
      bytes.resize(end + 1);
    }
    offset_ += static_cast<std::int64_t>(bytes.size());
    return decode_text(std::move(bytes), name_);
  }

 private:
  /// Fewer bytes only at the end.
  std::string read(std::size_t most) const {
    std::string bytes;
    while (bytes.size() < most) {
      const std::size_t done = bytes.size();
      bytes.resize(std::min(most, done + kPieceBytes));
      const std::int64_t count =
          file_->read_at(offset_ + static_cast<std::int64_t>(done), std::span(bytes).subspan(done));
      if (count < 0) fail_system(name_, "read it");
      bytes.resize(done + static_cast<std::size_t>(count));
      if (count == 0) break;
    }
    return bytes;
  }

  std::shared_ptr<const platform::File> file_;
  std::string name_;
  std::int64_t offset_ = 0;
  bool has_more_ = true;
};

TablePieces::Piece rows_in_our_units(const Lines& lines, const PulseHeader& header) {
  Table table = read_rows(lines, header.layout);
  for (std::size_t column = 0; column < header.powers.size(); ++column) {
    const int power = header.powers[column];
    if (power == 0) continue;
    const double factor = std::pow(10, std::abs(power));  // exact, unlike a tenth
    for (std::size_t at = column; at < table.numbers.size(); at += header.powers.size())
      table.numbers[at] = power > 0 ? table.numbers[at] * factor : table.numbers[at] / factor;
  }
  return std::make_shared<const Table>(std::move(table));
}

int lines_in(const std::string& piece) { return static_cast<int>(std::ranges::count(piece, '\n')); }

/// The pieces after the first.
struct LaterPieces {
  TextPieces text;
  PulseHeader header;
  std::string name;
  int lines_before;
  /// Shared by all copies, so that a doubtful number draws one warning, and not one for each pass.
  std::shared_ptr<bool> has_warned = std::make_shared<bool>(false);

  TablePieces::Piece operator()() {
    if (!text.has_more()) return nullptr;
    const std::string csv = text.next();
    TablePieces::Piece piece;
    std::vector<Remark> remarks;
    {
      const MutedLog muted;
      piece = rows_in_our_units(Lines(csv, name, lines_before), header);
      remarks = muted.remarks();
    }
    if (!remarks.empty() && !std::exchange(*has_warned, true)) log_each(remarks);
    constexpr int kLastNumberedLine = 2'000'000'000;  // an int holds few more
    lines_before = std::min(lines_before + lines_in(csv), kLastNumberedLine);
    return piece;
  }
};

}  // namespace

bool is_pulse_csv(const std::filesystem::path& file) try {
  return is_regular(platform::status_of(file)) && has_pulse_header(TextPieces(file, file).next());
} catch (const Error&) {
  return false;  // the reader of other tables tells the cause
}

TablePieces parse_pulse_rows(const std::string& csv, const std::string& name) {
  Lines lines(csv, name);
  const PulseHeader header = read_pulse_header(lines);
  return rows_in_our_units(lines, header);
}

TablePieces read_pulse_rows(const std::filesystem::path& file, const std::string& name) {
  TextPieces text(file, name);
  const std::string csv = text.next();
  Lines lines(csv, name);
  const PulseHeader header = read_pulse_header(lines);
  return {rows_in_our_units(lines, header), LaterPieces{text, header, name, lines_in(csv)}};
}

bool is_sequence(const TablePieces& rows) {
  return rows.columns().back() == kSequenceFields.back();
}

}  // namespace tonotope
