#include "files/matlab/mat_reader.hpp"

#include <matio.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <mutex>
#include <numeric>
#include <tonotope/core/fork_guard.hpp>

#include "files/matlab/mat_check.hpp"
#include "files/pulses/sequence.hpp"

namespace tonotope {
namespace {

std::size_t count_of(const matvar_t& variable) {
  return std::accumulate(variable.dims, variable.dims + variable.rank, std::size_t{1},
                         std::multiplies<>());
}

using NumberReader = double (*)(const void* data, std::size_t index);

template <class Number>
double number_in(const void* data, std::size_t index) {
  return static_cast<double>(static_cast<const Number*>(data)[index]);
}

/// Null if the variable is no full matrix of numbers. SciPy saves whole numbers as integers.
NumberReader number_reader(const matvar_t& variable) {
  static const std::map<matio_classes, NumberReader> readers{
      {MAT_C_DOUBLE, number_in<double>},      {MAT_C_SINGLE, number_in<float>},
      {MAT_C_INT8, number_in<std::int8_t>},   {MAT_C_UINT8, number_in<std::uint8_t>},
      {MAT_C_INT16, number_in<std::int16_t>}, {MAT_C_UINT16, number_in<std::uint16_t>},
      {MAT_C_INT32, number_in<std::int32_t>}, {MAT_C_UINT32, number_in<std::uint32_t>},
      {MAT_C_INT64, number_in<std::int64_t>}, {MAT_C_UINT64, number_in<std::uint64_t>}};
  const auto found = readers.find(variable.class_type);
  return found != readers.end() ? found->second : nullptr;
}

bool holds_numbers(const matvar_t& variable) { return number_reader(variable) != nullptr; }

double number_at(const matvar_t& variable, std::size_t index, bool imaginary = false) {
  const void* data = variable.data;
  if (variable.isComplex != 0) {
    const auto* parts = static_cast<const mat_complex_split_t*>(data);
    data = imaginary ? parts->Im : parts->Re;
  }
  return number_reader(variable)(data, index);
}

/// In version 7.3, matio would fill a matrix whose size is damaged with values of its own.
void check_size(matvar_t* variable, double most_values, const std::string& file) {
  if (variable == nullptr || variable->dims == nullptr) return;
  const double values =
      std::accumulate(variable->dims, variable->dims + variable->rank, 1.0, std::multiplies<>());
  if (holds_numbers(*variable) && values > most_values)
    fail(file, "it is damaged: it is too short for a matrix of ", values, " values");
  if (variable->class_type != MAT_C_STRUCT || values != 1) return;
  for (unsigned i = 0; i < Mat_VarGetNumberOfFields(variable); ++i)
    check_size(Mat_VarGetStructFieldByIndex(variable, i, 0), most_values, file);
}

void check_sizes(mat_t* mat, const std::filesystem::path& path) {
  constexpr double kMostCompression = 1032;  // of zlib
  const auto bytes = static_cast<double>(std::filesystem::file_size(path));
  while (matvar_t* next = Mat_VarReadNextInfo(mat)) {
    const std::unique_ptr<matvar_t, void (*)(matvar_t*)> variable(next, Mat_VarFree);
    check_size(next, kMostCompression * bytes, path);
  }
  Mat_Rewind(mat);
}

/// The variables of a file by name. The fields of its structs count as variables too.
class MatVariables {
 public:
  explicit MatVariables(const std::filesystem::path& path) : name_(path) {
    check_mat_file(path);
    static std::mutex mutex;  // HDF5, which reads version 7.3, is not safe for threads
    const ForkGuard no_fork;
    const std::scoped_lock lock(mutex);
    const std::unique_ptr<mat_t, int (*)(mat_t*)> mat(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                                      Mat_Close);
    if (!mat) fail(name_, "this is not a MAT file");
    if (Mat_GetVersion(mat.get()) == MAT_FT_MAT73) check_sizes(mat.get(), path);
    while (matvar_t* variable = Mat_VarReadNext(mat.get())) {
      owned_.emplace_back(variable, Mat_VarFree);
      add(variable);
    }
  }

  StoredFrames read() const {
    if (!by_name_.contains("data")) {
      if (by_name_.contains(kSequenceFields.front())) return sequence();
      if (by_name_.contains("electrode") && by_name_.contains("time_s")) return pulse_table();
    }
    const matvar_t& data = matrix();
    const std::size_t frames = data.dims[0], width = data.dims[1];
    StoredFrames stored{name_, static_cast<std::int64_t>(frames), width, data.isComplex != 0};
    std::vector<float> values;
    values.reserve(frames * stored.floats());
    for (std::size_t i = 0; i < frames * width; ++i) {
      const std::size_t at = i % width * frames + i / width;
      values.push_back(static_cast<float>(number_at(data, at)));
      if (stored.is_complex) values.push_back(static_cast<float>(number_at(data, at, true)));
    }
    stored.read = frames_from(std::move(values), stored.floats());
    stored.times_s = numbers("time_s");
    if (const auto rate_hz = numbers("rate_hz"); !rate_hz.empty()) stored.rate_hz = rate_hz.front();
    stored.kind = word("kind");
    return stored;
  }

 private:
  void add(matvar_t* variable) {
    if (variable == nullptr || variable->name == nullptr || variable->dims == nullptr) return;
    if (variable->class_type != MAT_C_STRUCT) {
      if (!by_name_.emplace(variable->name, variable).second)
        repeated_.emplace_back(variable->name);
      return;
    }
    if (count_of(*variable) != 1) return;
    for (unsigned i = 0; i < Mat_VarGetNumberOfFields(variable); ++i)
      add(Mat_VarGetStructFieldByIndex(variable, i, 0));
  }

  /// Null if there is none of this name.
  const matvar_t* matrix_named(const std::string& name) const {
    const auto found = by_name_.find(name);
    if (found == by_name_.end()) return nullptr;
    if (std::ranges::count(repeated_, name) > 0)
      fail(name_, "it holds '", name, "' more than once; save only one result");
    const matvar_t* variable = found->second;
    if (!holds_numbers(*variable) || variable->rank != 2)
      fail(name_, "expected '", name, "' to be a full matrix of numbers");
    if (variable->data == nullptr && count_of(*variable) > 0)
      fail(name_, "'", name, "' is damaged");
    return variable;
  }

  const matvar_t& matrix() const {
    if (const matvar_t* data = matrix_named("data")) return *data;
    if (const matvar_t* fibres = matrix_named("fibre")) return *fibres;  // of spikes
    std::vector<std::string> matrices;
    for (const auto& [name, variable] : by_name_) {
      const bool is_axis = name == "time_s" || name == "centres_hz";
      if (holds_numbers(*variable) && count_of(*variable) > 1 && !is_axis) matrices.push_back(name);
    }
    if (matrices.size() != 1) {
      fail(name_, "expected a matrix named 'data', or only one matrix, but found ",
           matrices.empty() ? "none" : join(matrices));
    }
    return *matrix_named(matrices.front());
  }

  std::vector<double> numbers(const std::string& name) const {
    const matvar_t* variable = matrix_named(name);
    std::vector<double> list(variable != nullptr ? count_of(*variable) : 0);
    for (std::size_t i = 0; i < list.size(); ++i) list[i] = number_at(*variable, i);
    return list;
  }

  /// ASCII text, which may be stored with one byte a letter or two.
  std::string word(const std::string& name) const {
    const auto found = by_name_.find(name);
    if (found == by_name_.end()) return "";
    const matvar_t& variable = *found->second;
    if (variable.class_type != MAT_C_CHAR || variable.data == nullptr) return "";
    std::string letters(static_cast<const char*>(variable.data), variable.nbytes);
    std::erase(letters, '\0');
    return letters;
  }

  /// With `time_s`, the times take the place of the sequence's rounded periods.
  StoredFrames sequence() const {
    std::vector<std::string> fields(kSequenceFields.begin(), kSequenceFields.end());
    Table table{fields, {}, {}};
    if (by_name_.contains("time_s")) {
      fields.back() = "time_s";
      table.columns = {"electrode",      "mode",         "current_level",
                       "phase_width_us", "phase_gap_us", "time_s"};
    }
    return pulses(fields, std::move(table));
  }

  StoredFrames pulse_table() const {
    if (!by_name_.contains("current_ua") && !by_name_.contains("current_level"))
      fail(name_, "pulses need time_s, electrode, and current_ua or current_level");
    std::vector<std::string> fields;
    for (const char* field : pulse::kNames) {
      if (by_name_.contains(field)) fields.emplace_back(field);
    }
    fields.emplace_back("time_s");
    return pulses(fields, {fields, {}, {}});
  }

  /// Fills the table's columns from these variables. One value serves all pulses.
  StoredFrames pulses(const std::vector<std::string>& fields, Table table) const {
    const std::size_t rows = numbers(fields.front()).size();
    table.numbers.resize(rows * fields.size());
    table.lines.resize(rows);
    for (std::size_t c = 0; c < fields.size(); ++c) {
      const std::vector<double> field = numbers(fields[c]);
      const bool is_for_all = field.size() == 1 && fields[c] != "time_s";
      if (field.size() != rows && !is_for_all) {
        fail(name_, "there are ", rows, " electrodes, but ", field.size(), " values in '",
             fields[c], "'");
      }
      for (std::size_t row = 0; row < rows; ++row)
        table.numbers[row * fields.size() + c] = field[is_for_all ? 0 : row];
    }
    return {.name = name_, .pulse_rows = std::make_shared<const Table>(std::move(table))};
  }

  std::string name_;
  std::vector<std::unique_ptr<matvar_t, void (*)(matvar_t*)>> owned_;
  std::map<std::string, const matvar_t*> by_name_;
  std::vector<std::string> repeated_;
};

}  // namespace

void tonotope_mat_reader(const std::filesystem::path& path, StoredFrames& stored) {
  stored = MatVariables(path).read();
}

}  // namespace tonotope
