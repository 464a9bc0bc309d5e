#include "files/matlab/mat_writer.hpp"

#include <matio.h>

#include <algorithm>
#include <vector>

#include "files/common/columns.hpp"
#include "files/common/spike_rows.hpp"
#include "files/pulses/sequence.hpp"

namespace tonotope {
namespace {

using Variable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

matvar_t* doubles(const char* name, std::vector<double> values, bool as_row = false) {
  std::array<std::size_t, 2> shape{as_row ? 1 : values.size(), as_row ? values.size() : 1};
  return Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, shape.data(), values.data(), 0);
}

matvar_t* characters(const char* name, std::string value) {
  std::ranges::replace_if(
      value, [](char c) { return (c & 0x80) != 0; }, '?');
  std::array<std::size_t, 2> shape{1, value.size()};
  return Mat_VarCreate(name, MAT_C_CHAR, MAT_T_UINT8, 2, shape.data(), value.data(), 0);
}

class MatWriter : public Writer {
 public:
  MatWriter(const std::filesystem::path& path, const Stream& stream)
      : Writer(path, stream, false), clock_(stream) {
    if (stream.kind == "spikes") spikes_.emplace(stream, name());
    if (stream.kind != "pulses") return;
    pulses_.emplace(stream);
    if (why_no_sequence(stream).empty()) rows_.emplace(stream, file().name());
  }

  void write_frames(InFrames frames) override {
    if (spikes_) {
      spikes_->push(frames, [this](double time_s, std::size_t fibre) {
        times_.push_back(time_s);
        values_.push_back(static_cast<float>(fibre));
      });
    } else {
      keep(frames);
    }
    const std::size_t value_bytes = pulses_ || spikes_ ? sizeof(double) : sizeof(float);
    if (values_.size() * value_bytes +
            times_.size() * (rows_ ? sizeof(SequenceRow) : sizeof(double)) >=
        std::size_t{1} << 31) {
      fail(file().name(), "a MAT file holds at most 2 GB; use .npy");
    }
  }

 private:
  void keep(InFrames frames) {
    for (std::size_t n = 0; n < frames.frames(); ++n, ++frames_) {
      const auto frame = frames.frame(n);
      if (pulses_ && !pulses_->has_pulse(frame)) continue;
      if (pulses_) clock_.advance(frames_, pulses_->offset_s(frame));
      times_.push_back(pulses_ ? clock_.time_s() : stream().time_s(frames_));
      if (!rows_) values_.insert(values_.end(), frame.begin(), frame.end());
    }
    if (rows_) rows_->push(frames, [this](const SequenceRow& row) { add(row); });
  }

  void add(const SequenceRow& row) {
    for (std::size_t i = 0; i < row.size(); ++i) fields_[i].push_back(row[i]);
  }

  void write_end() override {
    // matio writes only to a file that it can name.
    const platform::File scratch = scratch_file();
    const std::string name = scratch.path();
    {
      const std::unique_ptr<mat_t, int (*)(mat_t*)> mat(
          Mat_CreateVer(name.c_str(), "MATLAB 5.0 MAT-file, written by Tonotope", MAT_FT_MAT5),
          Mat_Close);
      if (!mat) fail_system(file().name(), "write");
      errno = 0;
      const auto save = [&](matvar_t* made) {
        const Variable variable(made, Mat_VarFree);
        if (!variable || Mat_VarWrite(mat.get(), made, MAT_COMPRESSION_NONE) != 0)
          fail_system(file().name(), "write");
      };
      if (rows_) {
        save(sequence());
        // A sequence holds only levels, which would be read back as a CIC4's.
        if (const CurrentLaw law = CurrentLaw::of(stream()); law != kCic4)
          save(doubles("current_law",
                       {law.level_0_ua, law.level_255_ua, law.level_0_is_off ? 1.0 : 0.0}));
      } else if (pulses_) {
        save(pulse_table());
      } else if (spikes_) {
        save(doubles("fibre", {values_.begin(), values_.end()}));
        save(doubles("fibre_places_mm", spikes_->places_mm()));
      } else {
        save_data(save);
      }
      save(doubles("time_s", std::move(times_)));
      save(doubles("rate_hz", {stream().rate_hz()}));
      save(characters("kind", stream().kind));
    }
    // matio does not check its own writes.
    if (errno == ENOSPC || errno == EFBIG) fail_system(file().name(), "write");
    file().write(read_whole(scratch, file().name()));
  }

  /// As in the toolbox, a field that is the same for every pulse is a scalar.
  matvar_t* sequence() {
    rows_->finish([this](const SequenceRow& row) { add(row); });
    std::array<std::size_t, 2> shape{1, 1};
    std::array names = kSequenceFields;
    matvar_t* whole = Mat_VarCreateStruct("sequence", 2, shape.data(), names.data(), names.size());
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      std::vector<double>& field = fields_[i];
      const bool counts_pulses = i == 0;
      if (!counts_pulses && !field.empty() &&
          std::ranges::count(field, field[0]) == std::ssize(field))
        field.resize(1);
      Mat_VarSetStructFieldByIndex(whole, i, 0, doubles(nullptr, std::move(field)));
    }
    return whole;
  }

  /// For pulses that a sequence cannot hold: a field for each column, with a row a pulse.
  matvar_t* pulse_table() const {
    std::vector<pulse::Field> fields;
    std::vector<const char*> names;
    for (std::size_t i = 0; i < pulse::kFields; ++i) {
      const auto field = static_cast<pulse::Field>(i);
      if (field == pulse::kOffset || !pulses_->has(field)) continue;  // the offset is in time_s
      fields.push_back(field);
      names.push_back(pulse::kNames[field]);
    }
    std::array<std::size_t, 2> shape{1, 1};
    matvar_t* whole = Mat_VarCreateStruct("pulses", 2, shape.data(), names.data(),
                                          static_cast<unsigned>(names.size()));
    for (std::size_t i = 0; i < fields.size(); ++i) {
      std::vector<double> column;
      for (std::size_t at = pulses_->column(fields[i]); at < values_.size(); at += stream().width())
        column.push_back(values_[at]);
      Mat_VarSetStructFieldByIndex(whole, i, 0, doubles(nullptr, std::move(column)));
    }
    return whole;
  }

  template <class Save>
  void save_data(Save&& save) {
    const std::size_t frames = times_.size(), width = stream().width(),
                      parts = stream().is_complex ? 2 : 1;
    std::vector<float> columns(values_.size());
    for (std::size_t i = 0; i < values_.size(); ++i)
      columns[(i % parts * width + i / parts % width) * frames + i / parts / width] = values_[i];
    values_ = {};
    std::array<std::size_t, 2> shape{frames, width}, row{1, width};
    mat_complex_split_t split{columns.data(), columns.data() + frames * width};
    save(Mat_VarCreate("data", MAT_C_SINGLE, MAT_T_SINGLE, 2, shape.data(),
                       parts == 2 ? static_cast<void*>(&split) : columns.data(),
                       MAT_F_DONT_COPY_DATA | (parts == 2 ? MAT_F_COMPLEX : 0)));
    matvar_t* titles = Mat_VarCreate("columns", MAT_C_CELL, MAT_T_CELL, 2, row.data(), nullptr, 0);
    std::vector<double> centres;
    for (const std::string& title : column_titles(stream())) {
      Mat_VarSetCell(titles, static_cast<int>(centres.size()), characters(nullptr, title));
      centres.push_back(stream().columns[centres.size()].centre_hz);
    }
    save(titles);
    if (stream().columns.front().is_band()) save(doubles("centres_hz", centres, true));
  }

  std::optional<PulseColumns> pulses_;
  std::optional<SpikeRows> spikes_;
  PulseClock clock_;
  std::optional<SequenceRows> rows_;
  std::array<std::vector<double>, kSequenceFields.size()> fields_;
  std::vector<double> times_;
  std::vector<float> values_;
  std::int64_t frames_ = 0;
};

}  // namespace

Writer* tonotope_mat_writer(const std::filesystem::path& path, const Stream& stream) {
  return new MatWriter(path, stream);
}

}  // namespace tonotope
