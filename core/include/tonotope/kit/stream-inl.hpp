/// The function bodies of stream.hpp. See linkage.hpp.
#pragma once

#include <tonotope/stream.hpp>

namespace tonotope {

TONOTOPE_KIT_FUNCTION double Stream::fact(const std::string& name, double fallback) const {
  const auto found = facts.find(name);
  return found == facts.end() || found->second.empty() ? fallback : found->second.front();
}

TONOTOPE_KIT_FUNCTION std::vector<double> Stream::fact_list(const std::string& name) const {
  const auto found = facts.find(name);
  return found == facts.end() ? std::vector<double>{} : found->second;
}

TONOTOPE_KIT_FUNCTION double Stream::full_scale_db_spl() const {
  return fact(tonotope::facts::kFullScale, kFullScaleDbSpl);
}

TONOTOPE_KIT_FUNCTION std::string from_c(const char* text) { return text != nullptr ? text : ""; }

TONOTOPE_KIT_FUNCTION Stream from_c(const tt_stream& c) {
  Stream stream{from_c(c.kind), from_c(c.unit), c.is_complex != 0, {c.rate.num, c.rate.den}, {}, {},
                c.first_s,      c.delay_s};
  for (std::size_t i = 0; i < c.width; ++i) {
    const tt_column& column = c.columns[i];
    stream.columns.push_back(
        {from_c(column.name), column.low_hz, column.centre_hz, column.high_hz});
  }
  for (std::size_t i = 0; i < c.fact_count; ++i) {
    const tt_fact& fact = c.facts[i];
    stream.facts[from_c(fact.name)].assign(fact.values, fact.values + fact.count);
  }
  return stream;
}

TONOTOPE_KIT_FUNCTION StreamView::StreamView(const Stream& stream) : stream_(&stream) {
  for (const Column& column : stream.columns) {
    columns_.push_back({column.name.c_str(), column.low_hz, column.centre_hz, column.high_hz});
  }
  for (const auto& [name, values] : stream.facts) {
    facts_.push_back({name.c_str(), values.data(), values.size()});
  }
}

TONOTOPE_KIT_FUNCTION tt_stream StreamView::c() const {
  const Stream& s = *stream_;
  return {s.kind.c_str(),  s.unit.c_str(),  s.is_complex ? 1 : 0, {s.rate.num(), s.rate.den()},
          columns_.data(), columns_.size(), facts_.data(),        facts_.size(),
          s.first_s,       s.delay_s};
}

}  // namespace tonotope
