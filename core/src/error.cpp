#include <algorithm>
#include <tonotope/core/error.hpp>
#include <tonotope/kit/spelling.hpp>

namespace tonotope {

Place Place::of(std::string source, int line, int column) {
  return {std::make_shared<const std::string>(std::move(source)), line, column};
}

std::string Place::str() const {
  if (!source) return "";
  return *source + (line > 0 ? text(":", line) : "") + (column > 0 ? text(":", column) : "");
}

std::filesystem::path Place::resolve(const std::filesystem::path& path) const {
  return source && line > 0 ? std::filesystem::path(*source).parent_path() / path : path;
}

Error::Error(Place at, const std::string& subject, std::string why)
    : std::runtime_error(text(at.prefix(), subject, subject.empty() ? "" : ": ", why)),
      place(std::move(at)),
      cause(std::move(why)) {}

bool attempt(Errors* errors, const std::string& node, const std::function<void()>& work) {
  constexpr std::size_t kMostErrors = 200;
  try {
    work();
    return true;
  } catch (const FollowingError&) {
    return false;
  } catch (Error& error) {
    if (error.node.empty()) error.node = node;
    if (errors == nullptr || errors->size() >= kMostErrors) throw;
    errors->push_back(error);
    return false;
  }
}

void detail::throw_error(const Place& place, TextParts message) {
  throw Error(place, "", join_parts(message));
}

void detail::throw_error(const std::filesystem::path& file, TextParts message) {
  throw Error(Place::of(file), "", join_parts(message));
}

std::string suggest(std::string_view wrong, const std::vector<std::string>& valid) {
  constexpr std::size_t kLongestName = 80, kMostListed = 40;
  const std::string word = lower_case(wrong.substr(0, kLongestName));
  const std::string* nearest = nullptr;
  // A short word may differ by one edit only, or nearly any name would be suggested.
  constexpr std::size_t kShortWord = 3;
  std::size_t least =
      (word.size() <= kShortWord ? 1 : std::max<std::size_t>(2, word.size() / 3)) + 1;
  for (const std::string& name : valid) {
    std::size_t distance = edit_distance(word, std::string_view(name).substr(0, kLongestName));
    // "rate" is near "rate_hz", and "gain_db" near "input_gain_db".
    if (word.size() > 2 && (name.starts_with(word) || name.ends_with(word))) {
      distance = std::min<std::size_t>(distance, name.starts_with(word) ? 1 : 2);
    }
    // A name may have been typed without its folder, as "yin" for "f0/yin".
    if (const std::size_t slash = name.rfind('/'); slash != std::string::npos) {
      const std::string_view last = std::string_view(name).substr(slash + 1, kLongestName);
      distance = std::min(distance, 2 * edit_distance(word, last));
    }
    if (distance < least) {
      least = distance;
      nearest = &name;
    }
  }
  if (nearest != nullptr) return text("; did you mean '", *nearest, "'?");
  if (valid.empty()) return "; there is none";
  return valid.size() > kMostListed ? "" : "; expected one of: " + join(valid);
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string joined;
  for (const std::string& word : words) {
    if (&word != words.data()) joined += separator;
    joined += word;
  }
  return joined;
}

std::vector<std::string> split_words(std::string_view words) {
  std::vector<std::string> list;
  for (std::size_t at = 0; at < words.size();) {
    const std::size_t end = std::min(words.find(' ', at), words.size());
    if (end > at) list.emplace_back(words.substr(at, end - at));
    at = end + 1;
  }
  return list;
}

std::string lower_case(std::string_view word) {
  std::string lower(word);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

}  // namespace tonotope
