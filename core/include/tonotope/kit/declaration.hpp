#pragma once

#include <tonotope/plugin.h>

#include <limits>
#include <list>
#include <string>
#include <tonotope/facts.hpp>
#include <tonotope/kit/linkage.hpp>
#include <tonotope/kit/text.hpp>
#include <vector>

namespace tonotope {

// A declaration keeps each `const char*` that it is given, so pass string literals.

/// A port being declared. Inputs and outputs are of any kind unless `kind` is called.
class Port {
 public:
  explicit Port(const char* name) : c_{name, "", "", 0} {}

  /// One kind, or several separated by spaces.
  Port& kind(const char* kinds) {
    c_.kinds = kinds;
    return *this;
  }
  Port& about(const char* about) {
    c_.about = about;
    return *this;
  }
  Port& optional() { return with_flags(TT_PORT_OPTIONAL); }
  /// With `align`, this input describes the instant of the first output, such as the centre of a
  /// window, and not that of the newest clock frame.
  Port& at_output() { return with_flags(TT_PORT_AT_OUTPUT); }
  /// The last input may take any number of wires.
  Port& many() { return with_flags(TT_PORT_MANY); }
  /// Like `many`, but the graph gives each wire a name: see `Setup::input_name`.
  Port& named() { return with_flags(TT_PORT_MANY | TT_PORT_NAMED); }

  /// The node sets this fact on this output.
  Port& sets(const Fact& fact) { return with_fact(fact, TT_FACT_SETS); }
  /// An input that does not carry this fact is refused before the node is created.
  Port& needs(const Fact& fact) { return with_fact(fact, TT_FACT_NEEDS); }
  /// The node uses this fact if the input carries it.
  Port& reads(const Fact& fact) { return with_fact(fact, TT_FACT_READS); }

  tt_port c() const { return c_; }
  const std::vector<tt_fact_use>& fact_uses() const { return fact_uses_; }

 private:
  Port& with_flags(int flags) {
    c_.flags |= flags;
    return *this;
  }
  Port& with_fact(const Fact& fact, int role);

  tt_port c_;
  std::vector<tt_fact_use> fact_uses_;
};

/// A parameter being declared. Validation, `describe` and the manual all come from this.
/// With neither a default nor `required()`, it may be left out: see `Setup::has`.
class Parameter {
 public:
  Parameter(const char* name, int type, const char* words = "")
      : c_{name, type, "", "", words, "", 0, -kUnbounded, kUnbounded} {}

  Parameter& unit(const char* unit) {
    c_.unit = unit;
    return *this;
  }
  Parameter& about(const char* about) {
    c_.about = about;
    return *this;
  }
  Parameter& range(double least, double most) {
    c_.least = least;
    c_.most = most;
    return *this;
  }
  Parameter& required() {
    c_.required = 1;
    return *this;
  }
  /// The default: a number, a text, or YAML such as "[1, 2]".
  template <class Default>
  Parameter& by_default(const Default& value) {
    return with_default(detail::TextPart(value));
  }

  tt_parameter c() const {
    tt_parameter parameter = c_;
    parameter.fallback = fallback_.c_str();
    return parameter;
  }

 private:
  Parameter& with_default(detail::TextPart value);

  static constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  tt_parameter c_;
  std::string fallback_;
};

/// What a node type tells about itself, in its static function `declare`.
class Declaration {
 public:
  Declaration& name(const char* name) {
    type_.name = name;
    return *this;
  }
  /// The first sentence is shown in lists.
  Declaration& about(const char* about) {
    type_.about = about;
    return *this;
  }
  /// The node's output starts with silence (`Output::lead`), so a feedback loop may pass through
  /// it.
  Declaration& delays() { return with_flags(TT_NODE_DELAYS); }
  /// The node's output is cut or padded to the length of the graph's input.
  Declaration& spans_input() { return with_flags(TT_NODE_SPANS_INPUT); }
  /// The node's inputs must describe the same instant, so `align` is true by default.
  Declaration& aligns() { return with_flags(TT_NODE_ALIGNS); }

  /// The first input is the clock: the others are brought to its rate.
  Port& input(const char* name);
  Port& output(const char* name);

  Parameter& number(const char* name) { return add(name, TT_NUMBER); }
  Parameter& number(const char* name, double value);
  Parameter& integer(const char* name) { return add(name, TT_INTEGER); }
  Parameter& integer(const char* name, int value);
  /// A whole number from which the node draws noise. A run's own seed gives each sound another.
  Parameter& seed() {
    return add("seed", TT_SEED).by_default(1).range(0, std::numeric_limits<std::uint32_t>::max());
  }
  Parameter& flag(const char* name, bool value);
  /// One of some words, separated by spaces. The first is the default.
  Parameter& choice(const char* name, const char* words);
  /// One number or a list of them.
  Parameter& numbers(const char* name) { return add(name, TT_NUMBERS); }
  /// A list of whole numbers.
  Parameter& integers(const char* name) { return add(name, TT_INTEGERS); }
  /// Rows of numbers, typed as a list of lists or read from a CSV file with these columns. A last
  /// column such as `gain_N` stands for `gain_1`, `gain_2` and so on; their count then comes before
  /// the rows.
  Parameter& table(const char* name, const char* columns) { return add(name, TT_TABLE, columns); }
  /// The same for a node that knows more formats. `Setup::entries` gives one entry: the table's
  /// name, and its text.
  Parameter& table_text(const char* name, const char* columns) {
    return add(name, TT_TABLE_TEXT, columns);
  }
  /// Any text. `Setup::word` reads it.
  Parameter& text(const char* name) { return add(name, TT_TEXT); }
  /// A file, named relative to the graph or map that names it. `Setup::word` gives its path.
  Parameter& file(const char* name) { return add(name, TT_FILE); }
  /// Names with a number, a list of numbers or a text each. `Setup::entries` reads them.
  Parameter& map(const char* name) { return add(name, TT_MAP); }

  /// The type as the C interface sees it, pointing into this declaration. `Register` adds the
  /// callbacks.
  tt_node_type c();
  /// Valid after `c`.
  const tt_node_facts& c_facts() const { return c_facts_; }

 private:
  Declaration& with_flags(int flags) {
    type_.flags |= flags;
    return *this;
  }
  Parameter& add(const char* name, int type, const char* words = "");
  void add_port(const Port& port, std::vector<tt_port>& c_ports);

  tt_node_type type_{};
  // Lists, because callers keep references to their elements.
  std::list<Port> inputs_, outputs_;
  std::list<Parameter> parameters_;
  std::vector<tt_port> c_inputs_, c_outputs_;
  std::vector<tt_parameter> c_parameters_;
  std::vector<tt_fact_use> fact_uses_;
  tt_node_facts c_facts_{};
};

}  // namespace tonotope

#ifndef TONOTOPE_KIT_COMPILED
#include <tonotope/kit/declaration-inl.hpp>
#endif
