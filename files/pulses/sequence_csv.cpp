#include "files/pulses/sequence_csv.hpp"

#include "files/pulses/sequence.hpp"

namespace tonotope {
namespace {

class SequenceWriter : public Writer {
 public:
  SequenceWriter(const std::filesystem::path& path, const Stream& stream)
      : Writer(path, stream, false), rows_(stream, file().name()) {
    file().write(join({kSequenceFields.begin(), kSequenceFields.end()}, ",") + "\n");
  }

  void write_frames(InFrames frames) override {
    rows_.push(frames, [this](const SequenceRow& row) { append(row); });
    file().write(lines_);
    lines_.clear();
  }

 private:
  void write_end() override {
    rows_.finish([this](const SequenceRow& row) { append(row); });
    file().write(lines_);
  }

  /// A long period needs more than the usual six digits to keep its ticks.
  static std::string digits_of(std::size_t column, double value) {
    constexpr int kPeriodDigits = 12;
    return column + 1 == kSequenceFields.size() ? text<kPeriodDigits>(value) : text(value);
  }

  /// Formats numbers as C's %g does. Most cells repeat the one above, whose text is then reused.
  void append(const SequenceRow& row) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i] != above_[i] || cells_[i].empty()) {
        const bool is_whole = std::abs(row[i]) < 1e6 && row[i] == std::trunc(row[i]);
        cells_[i] = is_whole ? std::to_string(static_cast<int>(row[i])) : digits_of(i, row[i]);
      }
      lines_ += cells_[i];
      lines_ += i + 1 < row.size() ? ',' : '\n';
    }
    above_ = row;
  }

  SequenceRows rows_;
  SequenceRow above_{};
  std::array<std::string, kSequenceFields.size()> cells_;
  std::string lines_;
};

}  // namespace

std::unique_ptr<Writer> sequence_writer(const std::filesystem::path& path, const Stream& stream) {
  return std::make_unique<SequenceWriter>(path, stream);
}

}  // namespace tonotope
