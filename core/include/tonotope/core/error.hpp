#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tonotope/kit/text.hpp>
#include <vector>

namespace tonotope {

/// Where something was written: in a file (line > 0), or in an argument such as "-s q=20".
struct Place {
  std::shared_ptr<const std::string> source;
  int line = 0;
  int column = 0;

  static Place of(std::string source, int line = 0, int column = 0);
  /// "file:line:column", with as much of it as is known.
  std::string str() const;
  /// "PLACE: " for the start of a message, or nothing if the place is not known.
  std::string prefix() const { return source ? str() + ": " : ""; }
  /// A path that was written here: relative to the file, or else to the working folder.
  std::filesystem::path resolve(const std::filesystem::path& path) const;
};

/// Something the user can put right. `what()` is "PLACE: SUBJECT: CAUSE", as far as those are
/// known.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  /// `subject` names what is at fault there, such as a parameter.
  Error(Place at, const std::string& subject, std::string why);

  Place place = {};
  std::string node = {};  ///< the path of the node that it concerns, if any
  std::string cause = what();
};

/// Follows from an error that has been collected already, so it is not worth telling.
class FollowingError : public Error {
 public:
  using Error::Error;
};

/// Where a check collects its errors, so that it can go on after each.
using Errors = std::vector<Error>;

/// Does some work for a node, and says whether it succeeded. An Error gets the node's path, and is
/// added to `errors`. If that is null or holds very many, the Error is thrown on.
bool attempt(Errors* errors, const std::string& node, const std::function<void()>& work);

namespace detail {
[[noreturn]] void throw_error(const Place& place, TextParts message);
[[noreturn]] void throw_error(const std::filesystem::path& file, TextParts message);
}  // namespace detail

template <class... Parts>
[[noreturn]] void fail(const Place& place, const Parts&... message) {
  detail::throw_error(place, {detail::TextPart(message)...});
}

template <class... Parts>
[[noreturn]] void fail(const std::filesystem::path& file, const Parts&... message) {
  detail::throw_error(file, {detail::TextPart(message)...});
}

/// "; did you mean 'x'?" for the nearest valid name, or else the valid names.
std::string suggest(std::string_view wrong, const std::vector<std::string>& valid);

std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");
std::vector<std::string> split_words(std::string_view words);
std::string lower_case(std::string_view word);

}  // namespace tonotope
