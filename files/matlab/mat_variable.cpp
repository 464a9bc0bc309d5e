#include "files/matlab/mat_variable.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <tonotope/core/error.hpp>

#include "files/common/file_access.hpp"

namespace tonotope {
namespace {

using NumberReader = double (*)(const void* data, std::size_t index);

template <class Number>
double number_in(const void* data, std::size_t index) {
  return static_cast<double>(static_cast<const Number*>(data)[index]);
}

NumberReader number_reader(const matvar_t& variable, const std::string& file) {
  static const std::map<matio_types, NumberReader> readers{
      {MAT_T_DOUBLE, number_in<double>},      {MAT_T_SINGLE, number_in<float>},
      {MAT_T_INT8, number_in<std::int8_t>},   {MAT_T_UINT8, number_in<std::uint8_t>},
      {MAT_T_INT16, number_in<std::int16_t>}, {MAT_T_UINT16, number_in<std::uint16_t>},
      {MAT_T_INT32, number_in<std::int32_t>}, {MAT_T_UINT32, number_in<std::uint32_t>},
      {MAT_T_INT64, number_in<std::int64_t>}, {MAT_T_UINT64, number_in<std::uint64_t>}};
  const auto found = readers.find(variable.data_type);
  if (found == readers.end() || variable.data == nullptr)
    fail(file, "'", variable.name, "' is damaged");
  return found->second;
}

/// Calls `take(row, column, real, imaginary)` for each value that is stored.
template <class Take>
void for_each_stored(const matvar_t& matrix, const std::string& file, const Take& take) {
  if (count_of(matrix) == 0) return;
  const NumberReader read = number_reader(matrix, file);
  const auto require = [&](bool holds) {
    if (!holds) fail(file, "'", matrix.name, "' is damaged");
  };
  const auto take_from = [&](const void* data, std::size_t at, std::size_t row,
                             std::size_t column) {
    require(data != nullptr);
    if (matrix.isComplex == 0) return take(row, column, read(data, at), 0.0);
    const auto* parts = static_cast<const mat_complex_split_t*>(data);
    take(row, column, read(parts->Re, at), read(parts->Im, at));
  };
  const std::size_t rows = matrix.dims[0], columns = matrix.dims[1];
  if (matrix.class_type != MAT_C_SPARSE) {
    for (std::size_t column = 0; column < columns; ++column) {
      for (std::size_t row = 0; row < rows; ++row)
        take_from(matrix.data, column * rows + row, row, column);
    }
    return;
  }
  // `jc` says where each column starts among the values, and `ir` gives each value's row.
  const auto& sparse = *static_cast<const mat_sparse_t*>(matrix.data);
  require(sparse.jc != nullptr && sparse.njc == columns + 1);
  for (std::size_t column = 0; column < columns; ++column) {
    require(sparse.jc[column] <= sparse.jc[column + 1]);
    for (std::size_t at = sparse.jc[column]; at < sparse.jc[column + 1]; ++at) {
      require(at < std::min(sparse.nir, sparse.ndata) && sparse.ir[at] < rows);
      take_from(sparse.data, at, sparse.ir[at], column);
    }
  }
}

}  // namespace

std::size_t count_of(const matvar_t& variable) {
  return std::accumulate(variable.dims, variable.dims + variable.rank, std::size_t{1},
                         std::multiplies<>());
}

bool holds_numbers(const matvar_t& variable) {
  return variable.class_type >= MAT_C_SPARSE && variable.class_type <= MAT_C_UINT64;
}

template <class Number>
std::vector<Number> values_by_row(const matvar_t& matrix, const std::string& file) {
  constexpr std::size_t kMostSparseValues = std::size_t{1} << 27;
  if (matrix.class_type == MAT_C_SPARSE && count_of(matrix) > kMostSparseValues) {
    fail(file, "the sparse matrix '", matrix.name, "' has ", count_of(matrix),
         " values with its zeros, beyond the limit of ", kMostSparseValues);
  }
  const std::size_t parts = matrix.isComplex != 0 ? 2 : 1;
  std::vector<Number> values(count_of(matrix) * parts);
  for_each_stored(matrix, file, [&](std::size_t row, std::size_t column, double re, double im) {
    const std::size_t at = (row * matrix.dims[1] + column) * parts;
    values[at] = static_cast<Number>(re);
    if (parts == 2) values[at + 1] = static_cast<Number>(im);
  });
  return values;
}

template std::vector<float> values_by_row(const matvar_t&, const std::string&);
template std::vector<double> values_by_row(const matvar_t&, const std::string&);

std::vector<MatrixEntry> nonzero_entries(const matvar_t& matrix, const std::string& file) {
  std::vector<MatrixEntry> entries;
  for_each_stored(matrix, file, [&](std::size_t row, std::size_t column, double re, double /*im*/) {
    if (re != 0) entries.push_back({row, column, re});
  });
  return entries;
}

}  // namespace tonotope
