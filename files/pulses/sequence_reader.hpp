#pragma once

#include <vector>

#include "files/common/reader.hpp"
#include "files/common/table_pieces.hpp"

namespace tonotope {

/// Reads a sequence in the Nucleus Toolbox's format as a `pulses` wire, whose slots are as long as
/// its shortest period. The file holds no map, so the wire carries only the levels that occur.
class SequenceReader : public Reader {
 public:
  /// `name` is for messages.
  SequenceReader(const TablePieces& rows, const std::string& name);

  /// Whether a few short periods give it far more slots than pulses.
  bool is_sparse() const { return is_sparse_; }
  std::span<const float> read(std::size_t frames) override;

 private:
  void check_row(const double* row, int line) const;
  /// The most common distance between pulses on one electrode, in slots.
  double pulses_per_frame(const TablePieces& rows) const;

  std::int64_t slot_ns_ = 1'000'000;
  bool is_sparse_ = false;
  TablePieces::Cursor rows_;
  const double* next_;  // the row that is still to be handed out; null at the end
  std::int64_t next_ns_ = 0;
  std::vector<float> block_;
};

}  // namespace tonotope
