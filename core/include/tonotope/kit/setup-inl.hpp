/// The function bodies of setup.hpp. See linkage.hpp.
#pragma once

#include <tonotope/kit/setup.hpp>

namespace tonotope {

TONOTOPE_KIT_FUNCTION Output& Output::holds(std::string new_kind, std::vector<Column> new_columns,
                                            std::string new_unit) {
  kind = std::move(new_kind);
  columns = std::move(new_columns);
  unit = std::move(new_unit);
  is_complex = false;
  return *this;
}

TONOTOPE_KIT_FUNCTION Output& Output::every(std::size_t hop) {
  rate = rate / Ratio(static_cast<std::int64_t>(hop));
  first_due += static_cast<double>(hop - 1);
  return *this;
}

TONOTOPE_KIT_FUNCTION Output& Output::centred(std::size_t hop, std::size_t ahead) {
  rate = rate / Ratio(static_cast<std::int64_t>(hop));
  return waits(ahead);
}

TONOTOPE_KIT_FUNCTION Setup::Setup(const tt_node_type& type, const tt_setup& c)
    : type_(&type), c_(&c), was_read_(type.parameter_count) {
  for (std::size_t i = 0; i < c.input_count; ++i) {
    inputs_.emplace_back();
    if (c.inputs[i] != nullptr) inputs_.back() = from_c(*c.inputs[i]);
  }
  for (std::size_t i = 0; i < type.output_count; ++i) {
    outputs_.push_back({wired(0) ? in() : Stream{}});
    outputs_.back().wanted = c.wanted[i] != 0;
  }
}

TONOTOPE_KIT_FUNCTION const Stream& Setup::in(std::size_t i) const { return inputs_.at(i).value(); }

TONOTOPE_KIT_FUNCTION std::string Setup::input_name(std::size_t i) const {
  return from_c(names().input(c_, i));
}

TONOTOPE_KIT_FUNCTION Output& Setup::out(std::size_t i) { return outputs_.at(i); }

TONOTOPE_KIT_FUNCTION const Stream& Setup::real_in(std::size_t i) const {
  if (in(i).is_complex) refuse("", "expected real values, but found complex ", in(i).kind);
  return in(i);
}

TONOTOPE_KIT_FUNCTION const Stream& Setup::mono_in(std::size_t i) const {
  if (real_in(i).width() != 1) refuse("", "expected one channel, but found ", in(i).width());
  return in(i);
}

TONOTOPE_KIT_FUNCTION bool Setup::has(std::string_view name) const {
  const bool is_set = c_->values[index_of(name)].is_set != 0;
  if (!is_set) read(name);  // it would act if it were set
  return is_set;
}

TONOTOPE_KIT_FUNCTION double Setup::number(std::string_view name) const {
  return numbers(name).at(0);
}

TONOTOPE_KIT_FUNCTION std::string Setup::word(std::string_view name) const {
  return from_c(read(name).word);
}

TONOTOPE_KIT_FUNCTION std::vector<double> Setup::numbers(std::string_view name) const {
  const tt_value& value = read(name);
  return {value.numbers, value.numbers + value.count};
}

TONOTOPE_KIT_FUNCTION std::vector<Entry> Setup::entries(std::string_view name) const {
  read(name);
  std::size_t count = 0;
  const tt_entry* first = names().entries(c_, index_of(name), &count);
  std::vector<Entry> list;
  for (const tt_entry* entry = first; entry != first + count; ++entry) {
    const tt_value& value = entry->value;
    list.push_back({entry->name, {value.numbers, value.numbers + value.count}, from_c(value.word)});
  }
  return list;
}

TONOTOPE_KIT_FUNCTION std::vector<double> Setup::each(const char* name, std::size_t count,
                                                      const char* things) const {
  const tt_value& value = read(name);
  if (value.count != 1 && value.count != count) {
    refuse(name, "expected one value, or one for each of the ", count, " ", things, ", but found ",
           value.count);
  }
  return value.count == 1 ? std::vector(count, *value.numbers) : numbers(name);
}

TONOTOPE_KIT_FUNCTION double Setup::below_nyquist(const char* name) const {
  const double nyquist = (wired(0) ? in() : outputs_.at(0)).rate_hz() / 2;
  if (number(name) >= nyquist) {
    refuse(name, "expected less than half the rate, ", nyquist, " Hz, but found ", number(name));
  }
  return number(name);
}

TONOTOPE_KIT_FUNCTION void Setup::describe_outputs() const {
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    const Output& out = outputs_[i];
    const StreamView view(out);
    const tt_output c{view.c(), out.first_due, out.lag, out.lead};
    c_->describe(c_->context, i, &c);
  }
}

TONOTOPE_KIT_FUNCTION void Setup::name_ignored_parameters() const {
  const tt_host_remarks* host_remarks = remarks();
  for (std::size_t i = 0; i < was_read_.size(); ++i) {
    if (host_remarks != nullptr && was_read_[i] == 0) host_remarks->ignores(c_, i);
  }
}

TONOTOPE_KIT_FUNCTION void Setup::log_warning(detail::TextParts message) const {
  host().log(TT_LOG_WARNING, text(type_->name, ": ", detail::join_parts(message)).c_str());
}

TONOTOPE_KIT_FUNCTION void Setup::log_warning_about(const char* blamed,
                                                    detail::TextParts message) const {
  if (const tt_host_remarks* host_remarks = remarks()) {
    host_remarks->warn(c_, blamed, detail::join_parts(message).c_str());
  } else {
    warn(blamed, ": ", detail::join_parts(message));
  }
}

TONOTOPE_KIT_FUNCTION const void* Setup::extension(const char* name) const {
  return host().extension != nullptr ? host().extension(name) : nullptr;
}

TONOTOPE_KIT_FUNCTION const tt_host_remarks* Setup::remarks() const {
  return static_cast<const tt_host_remarks*>(extension(TT_HOST_REMARKS));
}

TONOTOPE_KIT_FUNCTION const tt_host_names& Setup::names() const {
  const void* found = extension(TT_HOST_NAMES);
  if (found == nullptr) refuse("", "this program is too old for this node");
  return *static_cast<const tt_host_names*>(found);
}

TONOTOPE_KIT_FUNCTION const tt_value& Setup::read(std::string_view name) const {
  const std::size_t index = index_of(name);
  was_read_[index] = 1;
  return c_->values[index];
}

TONOTOPE_KIT_FUNCTION std::size_t Setup::index_of(std::string_view name) const {
  for (std::size_t i = 0; i < type_->parameter_count; ++i) {
    if (name == type_->parameters[i].name) return i;
  }
  throw std::logic_error(text("the node reads '", name, "', which it did not declare"));
}

TONOTOPE_KIT_FUNCTION void detail::throw_refusal(const char* blamed, TextParts message) {
  throw Refusal(blamed, join_parts(message));
}

}  // namespace tonotope
