#pragma once

#include <matio.h>

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace tonotope {

using MatVariable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

std::size_t count_of(const matvar_t& variable);

/// Whether it is a full or sparse array of numbers.
bool holds_numbers(const matvar_t& variable);

/// The values of a matrix of numbers, row by row. A complex value takes two. `Number` is float or
/// double, and `file` is for messages.
template <class Number>
std::vector<Number> values_by_row(const matvar_t& matrix, const std::string& file);

/// One value of a matrix. Rows and columns count from 0.
struct MatrixEntry {
  std::size_t row, column;
  double value;
};

/// The values of a real matrix that are not 0, column by column.
std::vector<MatrixEntry> nonzero_entries(const matvar_t& matrix, const std::string& file);

}  // namespace tonotope
