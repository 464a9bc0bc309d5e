#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <tonotope/core/table.hpp>
#include <utility>
#include <vector>

namespace tonotope {

/// A table that can be gone through many times. Only its first piece is kept in memory, and the
/// others are read anew each time.
class TablePieces {
 public:
  using Piece = std::shared_ptr<const Table>;
  /// Gives the next piece, or null at the end. A copy reads on from the same place.
  using Rest = std::function<Piece()>;

  class Cursor {
   public:
    explicit Cursor(const TablePieces& table) : piece_(table.first_), rest_(table.rest_) {}

    /// The cells of the next row, or null at the end.
    const double* next() {
      while (piece_ && row_ == piece_->rows()) {
        piece_ = rest_ ? rest_() : nullptr;
        row_ = 0;
      }
      return piece_ ? &piece_->numbers[row_++ * piece_->columns.size()] : nullptr;
    }
    /// Of the row that was read last.
    int line() const { return piece_->lines[row_ - 1]; }

   private:
    Piece piece_;
    Rest rest_;
    std::size_t row_ = 0;
  };

  TablePieces() = default;
  /// Not explicit, since a whole table is a table of one piece.
  TablePieces(Piece first, Rest rest = {})  // NOLINT(google-explicit-constructor)
      : first_(std::move(first)), rest_(std::move(rest)) {}

  explicit operator bool() const { return first_ != nullptr; }
  const std::vector<std::string>& columns() const { return first_->columns; }

  Table whole() const {
    Table table{columns(), {}, {}};
    Cursor rows(*this);
    while (const double* cells = rows.next()) {
      table.numbers.insert(table.numbers.end(), cells, cells + table.columns.size());
      table.lines.push_back(rows.line());
    }
    return table;
  }

 private:
  Piece first_;
  Rest rest_;
};

}  // namespace tonotope
