/// What is fed to a wire, in plain values, so that Python can pickle it.
#pragma once

#include <nanobind/nanobind.h>

#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "arrays.hpp"
#include "files/common/stored_frames.hpp"
#include "stream_description.hpp"

namespace tonotope {

/// The fields of a Table.
using PlainTable = std::tuple<std::vector<std::string>, std::vector<double>, std::vector<int>>;

/// The fields of StoredFrames, as `Frames` in _feeds.py names them.
template <class Floats>
using PlainFrames =
    std::tuple<std::string, Floats, bool, std::string, std::optional<double>, std::vector<double>,
               std::vector<std::string>, bool, std::optional<Description>,
               std::optional<PlainTable>, bool, int, std::string>;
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
  if (rows) {
    const auto& [columns, numbers, lines] = *rows;
    stored.pulse_rows = std::make_shared<const Table>(Table{columns, numbers, lines});
  }
  return stored;
}

/// Reads all of it, so that an output that is computed later does not see its file change.
inline PlainFrames<Array> plain_frames_of(const StoredFrames& stored) {
  std::vector<float> values(static_cast<std::size_t>(stored.frames) * stored.floats());
  if (!values.empty()) stored.read(0, values);
  std::optional<PlainTable> rows;
  if (const auto& table = stored.pulse_rows)
    rows.emplace(table->columns, table->numbers, table->lines);
  return {stored.name,       array_of(std::move(values), std::max<std::size_t>(stored.floats(), 1)),
          stored.is_complex, stored.kind,
          stored.rate_hz,    stored.times_s,
          stored.titles,     stored.is_text,
          std::nullopt,      std::move(rows),
          stored.is_sound,   static_cast<int>(stored.numbers),
          stored.rate_name};
}

}  // namespace tonotope
