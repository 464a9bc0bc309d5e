#include "files/matlab/mat_reader.hpp"

#include <matio.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <mutex>
#include <tonotope/core/fork_guard.hpp>
#include <tonotope/core/log.hpp>

#include "files/matlab/mat_check.hpp"
#include "files/matlab/mat_hdf5.hpp"
#include "files/matlab/sampled_pulses.hpp"
#include "files/pulses/sequence.hpp"

namespace tonotope {
namespace {

/// The names that other programs give a rate, in lower case and without underscores. A rate of
/// frames comes first, since `fs` beside it is that of the sound.
constexpr std::array kRateNames{"ratehz",         "framerate",
                                "frameratehz",    "fsenv",
                                "envfs",          "fs",
                                "fshz",           "sr",
                                "srate",          "fsamp",
                                "fsample",        "sfreq",
                                "samplerate",     "sampleratehz",
                                "samprate",       "samplingrate",
                                "samplingratehz", "samplingfrequency",
                                "samplingfreq",   "rate"};
constexpr const char* kAdviceOnObjects =
    "; a table, a cell array or an object is no matrix, so convert it, as with table2array";
constexpr std::array kTimeNames{"time_s", "time", "times", "t"};

std::vector<MatVariable> read_variables(const std::filesystem::path& path) {
  const bool is_hdf5 = check_mat_file(path);
  static std::mutex mutex;  // HDF5, which reads version 7.3, is not safe for threads
  const ForkGuard no_fork;
  const std::scoped_lock lock(mutex);
  if (is_hdf5) return read_hdf5_variables(path);
  const std::unique_ptr<mat_t, int (*)(mat_t*)> mat(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                                    Mat_Close);
  if (!mat) fail(path, "this is not a MAT file");
  std::vector<MatVariable> variables;
  while (matvar_t* variable = Mat_VarReadNext(mat.get()))
    variables.emplace_back(variable, Mat_VarFree);
  return variables;
}

StoredFrames::Numbers numbers_of(const matvar_t& matrix) {
  using enum StoredFrames::Numbers;
  if (matrix.class_type == MAT_C_INT16) return kInt16;
  return matrix.class_type >= MAT_C_INT8 ? kOtherIntegers : kFractions;
}

/// The variables of a file by name. The fields of its structs count as variables too.
class MatVariables {
 public:
  explicit MatVariables(const std::filesystem::path& path)
      : name_(path), owned_(read_variables(path)) {
    for (const MatVariable& variable : owned_) add(variable.get());
  }

  StoredFrames read() const {
    if (!by_name_.contains("data")) {
      if (by_name_.contains(kSequenceFields.front())) return sequence();
      if (by_name_.contains("electrode") && by_name_.contains("time_s")) return pulse_table();
    }
    const matvar_t& data = matrix();
    StoredFrames stored{name_, static_cast<std::int64_t>(data.dims[0]), data.dims[1],
                        data.isComplex != 0};
    stored.times_s = times_of(data);
    read_rate(stored);
    if (auto rows = pulses_in(data, stored.rate_hz)) return {.name = name_, .pulse_rows = rows};
    stored.read = frames_from(values_by_row<float>(data, name_), stored.floats());
    stored.numbers = numbers_of(data);
    stored.kind = word("kind");
    return stored;
  }

 private:
  void add(matvar_t* variable) {
    // MATLAB keeps the insides of its tables and strings in a matrix without a name.
    if (variable == nullptr || variable->name == nullptr || variable->name[0] == '\0' ||
        variable->dims == nullptr)
      return;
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
    if (!holds_numbers(*variable))
      fail(name_, "expected '", name, "' to be a matrix of numbers", kAdviceOnObjects);
    if (variable->rank != 2)
      fail(name_, "expected '", name, "' to be a matrix, but it has ", variable->rank,
           " dimensions");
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
    if (matrices.size() > 1) {
      std::erase_if(matrices,
                    [](const std::string& name) { return std::ranges::count(kTimeNames, name); });
    }
    if (matrices.size() != 1) {
      fail(name_, "expected a matrix named 'data', or only one matrix, but found ",
           matrices.empty() ? text("none", kAdviceOnObjects) : join(matrices));
    }
    return *matrix_named(matrices.front());
  }

  std::vector<double> numbers(const std::string& name) const {
    const matvar_t* variable = matrix_named(name);
    if (variable == nullptr) return {};
    if (variable->isComplex != 0) fail(name_, "expected '", name, "' to be real");
    return values_by_row<double>(*variable, name_);
  }

  /// Under another name than `time_s`, a vector counts only if it has a time for each frame.
  std::vector<double> times_of(const matvar_t& data) const {
    if (by_name_.contains("time_s") || by_name_.contains("rate_hz")) return numbers("time_s");
    const std::size_t frames = data.dims[0] == 1 ? data.dims[1] : data.dims[0];
    for (const char* name : kTimeNames) {
      const auto found = by_name_.find(name);
      if (found != by_name_.end() && found->second != &data && holds_numbers(*found->second) &&
          count_of(*found->second) == frames)
        return numbers(name);
    }
    return {};
  }

  void read_rate(StoredFrames& stored) const {
    for (const char* wanted : kRateNames) {
      for (const auto& [name, variable] : by_name_) {
        std::string plain = lower_case(name);
        std::erase(plain, '_');
        if (plain != wanted || !holds_numbers(*variable) || count_of(*variable) != 1) continue;
        const bool is_ours = name == "rate_hz";
        if (!is_ours && stored.times_s.size() > 1) return;  // the times tell it better
        stored.rate_hz =
            is_ours ? numbers(name).front() : values_by_row<double>(*variable, name_).front();
        if (!is_ours) stored.rate_name = name;
        return;
      }
    }
  }

  /// Null unless the matrix is an electrodogram, with a row for each electrode.
  std::shared_ptr<const Table> pulses_in(const matvar_t& data,
                                         std::optional<double> rate_hz) const {
    if (by_name_.contains("kind")) return nullptr;  // a wire that we saved
    std::optional<Table> rows =
        sampled_pulses(data, rate_hz.value_or(kUsualElectrodogramRateHz), name_);
    if (!rows) return nullptr;
    if (!rate_hz) {
      log(Severity::kWarning,
          text(name_, ": it gives no rate, so its currents are taken to be sampled at ",
               std::round(kUsualElectrodogramRateHz),
               " Hz, as by Advanced Bionics' toolbox; for another rate, save 'fs' too"));
    }
    return std::make_shared<const Table>(std::move(*rows));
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
      if (by_name_.contains("current_law")) return with_currents(fields, std::move(table));
    }
    return pulses(fields, std::move(table));
  }

  /// Adds the currents that the levels have on the chip that the sequence was made for.
  StoredFrames with_currents(std::vector<std::string> fields, Table table) const {
    const std::vector<double> given = numbers("current_law");
    if (given.size() != 3) fail(name_, "expected 3 values in 'current_law'");
    const CurrentLaw law{given[0], given[1], given[2] != 0};
    fields.emplace_back("current_levels");
    table.columns.emplace_back("current_ua");
    table = pulses(fields, std::move(table)).pulse_rows.whole();
    for (std::size_t at = fields.size() - 1; at < table.numbers.size(); at += fields.size())
      table.numbers[at] = law.current_at(table.numbers[at]);
    return {.name = name_, .pulse_rows = std::make_shared<const Table>(std::move(table))};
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
  std::vector<MatVariable> owned_;
  std::map<std::string, const matvar_t*> by_name_;
  std::vector<std::string> repeated_;
};

}  // namespace

void tonotope_mat_reader(const std::filesystem::path& path, StoredFrames& stored) {
  stored = MatVariables(path).read();
}

}  // namespace tonotope
