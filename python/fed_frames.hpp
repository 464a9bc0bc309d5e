/// What is fed to a wire, in plain values, so that Python can pickle it.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/variant.h>

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <tonotope/core/log.hpp>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

#include "arrays.hpp"
#include "files/common/stored_frames.hpp"
#include "files/pulses/pulse_rows.hpp"
#include "stream_description.hpp"

namespace tonotope {

/// The fields of a Table.
using PlainTable = std::tuple<std::vector<std::string>, std::vector<double>, std::vector<int>>;

/// In place of a long table: its file's path, as bytes, and that file's stamp.
using PlainFile = std::tuple<nanobind::bytes, std::string>;
using PlainRows = std::variant<PlainTable, PlainFile>;

/// Changes when the file does.
inline std::string stamp_of(const std::filesystem::path& file) {
  std::error_code error;
  return text(std::filesystem::file_size(file, error), " bytes at ",
              std::filesystem::last_write_time(file, error).time_since_epoch().count());
}

inline TablePieces pulse_rows_of(const PlainRows& rows, const std::string& name) {
  if (const auto* table = std::get_if<PlainTable>(&rows)) {
    const auto& [columns, numbers, lines] = *table;
    return std::make_shared<const Table>(Table{columns, numbers, lines});
  }
  const auto& [path, stamp] = std::get<PlainFile>(rows);
  const std::string file(path.c_str(), path.size());
  if (stamp_of(file) != stamp)
    fail(name, "it has changed or gone since the run, and was too long to keep; run again");
  const MutedLog muted;  // the run has warned already
  return read_pulse_rows(file, name);
}

inline PlainRows plain_rows_of(const StoredFrames& stored) {
  constexpr std::uintmax_t kMostKeptBytes = 16 << 20;
  std::error_code error;
  if (is_pulse_csv(stored.name) &&
      std::filesystem::file_size(stored.name, error) > kMostKeptBytes) {
    const std::string file = std::filesystem::absolute(stored.name);
    return PlainFile{nanobind::bytes(file.data(), file.size()), stamp_of(file)};
  }
  Table table = stored.pulse_rows.whole();
  return PlainTable{std::move(table.columns), std::move(table.numbers), std::move(table.lines)};
}

/// The fields of StoredFrames, as `Frames` in _feeds.py names them.
template <class Floats>
using PlainFrames =
    std::tuple<std::string, Floats, bool, std::string, std::optional<double>, std::vector<double>,
               std::vector<std::string>, bool, std::optional<Description>, std::optional<PlainRows>,
               bool, int, std::string>;
using GivenFrames = PlainFrames<GivenArray>;

inline StoredFrames stored_frames_of(const GivenFrames& given) {
  const auto& [name, floats, is_complex, kind, rate_hz, times_s, titles, is_text, stream, rows,
               is_sound, numbers_form, rate_name] = given;
  StoredFrames stored{
      .name = name,
      .frames = static_cast<std::int64_t>(floats.shape(0)),
      .width = floats.shape(1) / (is_complex ? 2 : 1),
      .is_complex = is_complex,
      .read = frames_from({floats.data(), floats.data() + floats.size()}, floats.shape(1)),
      .kind = kind,
      .rate_hz = rate_hz,
      .times_s = times_s,
      .titles = titles,
      .is_text = is_text,
      .is_sound = is_sound,
      .numbers = static_cast<StoredFrames::Numbers>(numbers_form),
      .rate_name = rate_name};
  if (stream) stored.stream = stream_of(*stream);
  if (rows) stored.pulse_rows = pulse_rows_of(*rows, name);
  return stored;
}

/// Reads all but a long file of pulses, so that an output that is computed later does not see its
/// file change.
inline PlainFrames<Array> plain_frames_of(const StoredFrames& stored) {
  std::vector<float> values(static_cast<std::size_t>(stored.frames) * stored.floats());
  if (!values.empty()) stored.read(0, values);
  std::optional<PlainRows> rows;
  if (stored.pulse_rows) rows = plain_rows_of(stored);
  return {stored.name,       array_of(std::move(values), std::max<std::size_t>(stored.floats(), 1)),
          stored.is_complex, stored.kind,
          stored.rate_hz,    stored.times_s,
          stored.titles,     stored.is_text,
          std::nullopt,      std::move(rows),
          stored.is_sound,   static_cast<int>(stored.numbers),
          stored.rate_name};
}

}  // namespace tonotope
