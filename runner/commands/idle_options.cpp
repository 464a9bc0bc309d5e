#include "commands/idle_options.hpp"

#include <algorithm>
#include <tonotope/core/log.hpp>

#include "files/formats/formats.hpp"

namespace tonotope {

void check_options_act(const WriterOptions& options,
                       const std::vector<std::filesystem::path>& files) {
  const auto count = [&](Format::Holds holds) {
    // Which wire goes to standard output is not known yet, so it may be sound.
    return std::ranges::count(
        files, holds, [&](const auto& file) { return output_format(file, options, "wav").holds; });
  };
  const auto pictures = count(Format::Holds::kPicture);
  const PictureOptions& picture = options.picture;
  if (picture.from_s || picture.to_s) {
    const Place option = Place::of(picture.from_s ? "--from" : "--to");
    if (pictures == 0) {
      fail(option, "this chooses the span of a picture, but none is saved; other results always ",
           "hold the whole sound");
    }
    if (pictures < std::ssize(files))
      log(Severity::kNote,
          option.str() + " is for the pictures; the other results hold the whole sound");
  }
  const auto warn_if = [](bool is_idle, const char* option, const char* reason) {
    if (is_idle) log(Severity::kWarning, text(option, " has no effect: ", reason));
  };
  warn_if(picture.width > 0 && pictures == 0, "--size", "no picture is saved");
  warn_if(!picture.title.empty() && pictures == 0, "--title", "no picture is saved");
  warn_if(picture.font_size && pictures == 0, "--font-size", "no picture is saved");
  warn_if(options.bits != 0 && count(Format::Holds::kSound) == 0, "--bits",
          "no sound file is saved");
  warn_if(!options.format.empty() && std::ranges::count(files, "-") == 0, "--format",
          "it is for '-o -'; a file's ending chooses its format");
}

}  // namespace tonotope
