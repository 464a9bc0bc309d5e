// The reader of formulas, by recursive descent. It is our own because muparser computes one value
// at a time, and loads OpenMP, which on a cluster may pin the whole program to one core.
#include "formula/program.hpp"

#include <algorithm>
#include <charconv>
#include <numbers>
#include <tonotope/kit/spelling.hpp>
#include <tonotope/kit/text.hpp>
#include <utility>

namespace tonotope::formula {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_name_character(char c) { return is_letter(c) || is_digit(c); }

/// From the loosest to the tightest. A longer sign stands before one that it starts with.
constexpr std::array<std::array<std::string_view, 6>, 5> kBinaryOperators{
    {{"||"}, {"&&"}, {"<=", ">=", "==", "!=", "<", ">"}, {"+", "-"}, {"*", "/"}}};
constexpr std::size_t kComparisons = 2;

class FormulaReader {
 public:
  FormulaReader(std::string_view formula, const std::vector<Symbol>& symbols)
      : formula_(formula), symbols_(symbols), step_of_symbol_(symbols.size()) {
    program_.uses.resize(symbols.size());
  }

  Program read() {
    program_.result = choice();
    if (peek() == '=') fail("a formula is one expression, with no '='; to compare, write '=='");
    if (peek() == '%')
      fail("'%' is a remainder in Python and a comment in MATLAB; write mod(a, b)");
    if (is_name_character(peek()) || peek() == '(') expected("an operator, such as '*'");
    if (at_ < formula_.size()) expected("an operator or the end");
    return std::move(program_);
  }

 private:
  using StepIndex = std::size_t;

  StepIndex choice() {
    const StepIndex condition = operations(0);
    if (!take("?")) return condition;
    const StepIndex yes = nested(&FormulaReader::choice);
    if (!take(":")) expected("':' and the value otherwise");
    const StepIndex no = nested(&FormulaReader::choice);
    return add(operator_kernel("?"), {condition, yes, no});
  }

  StepIndex operations(std::size_t level) {
    if (level == kBinaryOperators.size()) return signed_value();
    StepIndex left = operations(level + 1);
    for (std::size_t count = 0;; ++count) {
      const std::string_view sign = take_one_of(kBinaryOperators[level]);
      if (sign.empty()) return left;
      if (level == kComparisons && count > 0) fail("join two comparisons with '&&'");
      const StepIndex right = operations(level + 1);
      left = add(operator_kernel(sign), {left, right, right});
    }
  }

  /// As in mathematics, -x^2 is -(x^2), and 2^3^2 is 2^9.
  StepIndex signed_value() {
    if (take("+")) return nested(&FormulaReader::signed_value);
    if (const std::string_view sign = take_one_of({"-", "!"}); !sign.empty()) {
      const StepIndex value = nested(&FormulaReader::signed_value);
      return add(operator_kernel(sign == "-" ? "negate" : "!"), {value, value, value});
    }
    const StepIndex base = plain_value();
    const std::string_view sign = take_one_of({"^", "**"});
    if (sign.empty()) return base;
    refuse_matlab_chain(sign);
    const StepIndex exponent = nested(&FormulaReader::signed_value);
    power_before_ = {};
    const bool is_square = program_.steps[exponent].constant == 2;
    return add(operator_kernel(is_square ? "square" : "^"), {base, exponent, exponent});
  }

  /// MATLAB works a chain of powers from the left, so a formula in its spelling needs brackets.
  void refuse_matlab_chain(std::string_view sign) {
    const std::string_view before = std::exchange(power_before_, sign);
    const auto has = [this](const char* word) { return formula_.find(word) != std::string::npos; };
    if (before.empty() || (before == "**" && sign == "**")) return;
    if (!has(".^") && !has(".*") && !has("./")) return;
    at_ -= sign.size();
    fail("a chain of powers needs brackets: MATLAB reads (a .^ b) .^ c, and Python a .^ (b .^ c)");
  }

  /// What stands in brackets is no part of a chain of powers outside them.
  StepIndex bracketed() {
    const std::string_view outside = std::exchange(power_before_, {});
    const StepIndex inside = nested(&FormulaReader::choice);
    power_before_ = outside;
    return inside;
  }

  StepIndex plain_value() {
    if (take("(")) {
      const StepIndex inside = bracketed();
      if (!take(")")) expected("')'");
      return inside;
    }
    if (is_digit(peek()) || peek() == '.') return number();
    if (peek() == '$') fail("give a parameter a name under 'with', as in with: {p: $exponent}");
    if (!is_letter(peek())) expected("a number, a name or '('");
    const std::size_t start = at_;
    while (at_ < formula_.size() && is_name_character(formula_[at_])) ++at_;
    const std::string_view name = formula_.substr(start, at_ - start);
    return take("(") ? call(name, start) : symbol(name, start);
  }

  StepIndex number() {
    double value = 0;
    const char* first = formula_.data() + at_;
    const auto [end, error] = std::from_chars(first, formula_.data() + formula_.size(), value);
    if (error != std::errc{}) expected("a number within the range of a double");
    at_ += static_cast<std::size_t>(end - first);
    return push({.constant = value});
  }

  StepIndex symbol(std::string_view name, std::size_t start) {
    const auto found = std::ranges::find(symbols_, name, &Symbol::name);
    if (found == symbols_.end()) {
      if (name == "pi" || name == "_pi") return push({.constant = std::numbers::pi});
      std::vector<std::string_view> known;
      known.reserve(symbols_.size() + 1);
      for (const Symbol& other : symbols_) known.emplace_back(other.name);
      known.emplace_back("pi");
      at_ = start;
      fail(text("unknown name '", name, "'", hint(name, known)));
    }
    const auto index = static_cast<std::size_t>(found - symbols_.begin());
    program_.uses[index] = true;
    if (found->constant) return push({.constant = found->constant});
    if (!step_of_symbol_[index]) step_of_symbol_[index] = push({.symbol = index});
    return *step_of_symbol_[index];
  }

  StepIndex call(std::string_view name, std::size_t start) {
    const Operation& function = find_function(name, start);
    std::vector<StepIndex> operands{bracketed()};
    while (take(",")) operands.push_back(bracketed());
    if (!take(")")) expected("',' or ')'");
    const bool takes_more = name == "min" || name == "max";
    if (takes_more ? operands.size() < function.operands : operands.size() != function.operands) {
      at_ = start;
      fail(text("'", name, "' takes ", function.operands, takes_more ? " or more" : "",
                function.operands == 1 ? " value" : " values", ", but is given ", operands.size(),
                name == "max" ? "; the node max-columns gives the largest value of a frame" : ""));
    }
    StepIndex result = operands.front();
    if (operands.size() == 1) return add(function.kernel, {result, result, result});
    for (std::size_t i = 1; i < operands.size(); ++i)
      result = add(function.kernel, {result, operands[i], operands[i]});
    return result;
  }

  const Operation& find_function(std::string_view name, std::size_t start) {
    const auto found = std::ranges::find(functions(), name, &Operation::name);
    if (found != functions().end()) return *found;
    at_ = start;
    if (name == "log") fail("'log' could mean either; write 'ln' or 'log10'");
    if (name == "sum" || name == "mean")
      fail(text("a formula works column by column; use the node ", name, "-columns as an input"));
    std::vector<std::string_view> known;
    for (const Operation& function : functions()) known.push_back(function.name);
    fail(text("unknown function '", name, "'", hint(name, known)));
  }

  /// The nearest known name if it is near enough, and otherwise all of them.
  static std::string hint(std::string_view name, const std::vector<std::string_view>& known) {
    const auto distance = [&](std::string_view other) { return edit_distance(name, other); };
    const std::string_view nearest = *std::ranges::min_element(known, {}, distance);
    if (2 * distance(nearest) <= name.size()) return text("; did you mean '", nearest, "'?");
    std::string all;
    for (const std::string_view other : known) all += text(all.empty() ? "" : ", ", other);
    return "; expected one of: " + all;
  }

  StepIndex nested(StepIndex (FormulaReader::*part)()) {
    ++depth_;
    if (depth_ > kMostDepth) fail(text("nested deeper than the limit of ", kMostDepth));
    const StepIndex result = (this->*part)();
    --depth_;
    return result;
  }

  /// An operation on constants is computed here, once.
  StepIndex add(Kernel kernel, const std::array<StepIndex, 3>& operands) {
    const auto &a = program_.steps[operands[0]].constant, &b = program_.steps[operands[1]].constant,
               &c = program_.steps[operands[2]].constant;
    if (!a || !b || !c) return push({kernel, operands});
    double value = 0;
    kernel(&*a, &*b, &*c, 1, &value);
    return push({.constant = value});
  }

  StepIndex push(const Program::Step& step) {
    program_.steps.push_back(step);
    return program_.steps.size() - 1;
  }

  /// The next character that is not a space; 0 at the end. It also passes over the dot of MATLAB's
  /// .* ./ and .^, which mean the same here.
  char peek() {
    at_ = std::min(formula_.find_first_not_of(" \t\n", at_), formula_.size());
    const std::string_view next = formula_.substr(at_, 2);
    if (next == ".*" || next == "./" || next == ".^") ++at_;
    return at_ < formula_.size() ? formula_[at_] : '\0';
  }

  bool take(std::string_view sign) {
    peek();
    if (!formula_.substr(at_).starts_with(sign)) return false;
    at_ += sign.size();
    return true;
  }

  std::string_view take_one_of(const std::array<std::string_view, 6>& signs) {
    for (const std::string_view sign : signs) {
      if (!sign.empty() && take(sign)) return sign;
    }
    return {};
  }

  [[noreturn]] void expected(const char* what) {
    peek();
    constexpr std::size_t kShown = 12;
    fail(text("expected ", what, ", but found ",
              at_ == formula_.size() ? "the end" : text("'", formula_.substr(at_, kShown), "'")));
  }

  [[noreturn]] void fail(const std::string& what) const {
    throw Mistake(text("at character ", at_ + 1, ", ", what));
  }

  std::string_view formula_;
  std::string_view power_before_;  ///< the sign of the power whose exponent is being read
  const std::vector<Symbol>& symbols_;
  std::vector<std::optional<StepIndex>> step_of_symbol_;
  Program program_;
  std::size_t at_ = 0, depth_ = 0;
};

}  // namespace

Program read_formula(std::string_view formula, const std::vector<Symbol>& symbols) {
  if (formula.size() > kMostCharacters) {
    throw Mistake(text("it has ", formula.size(), " characters, which is more than the limit of ",
                       kMostCharacters));
  }
  return FormulaReader(formula, symbols).read();
}

bool is_name(std::string_view word) {
  return !word.empty() && is_letter(word.front()) && std::ranges::all_of(word, is_name_character);
}

}  // namespace tonotope::formula
