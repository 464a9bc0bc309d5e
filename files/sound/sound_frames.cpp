#include "files/sound/sound_frames.hpp"

#include <algorithm>

#include "files/sound/sound_reader.hpp"

namespace tonotope {

StoredFrames sound_frames(const std::filesystem::path& path) {
  SoundReader first_pass(path);
  StoredFrames stored{first_pass.name(), 0, first_pass.stream().width()};
  stored.rate_hz = first_pass.stream().rate_hz();
  stored.is_sound = true;
  std::error_code error;
  if (path == "-" || !std::filesystem::is_regular_file(path, error)) {
    stored.read = frames_from(first_pass.read_all().values, stored.width);
  } else {
    while (!first_pass.read(Reader::kWholeBlock).empty()) {
    }
    stored.read = [sound = std::make_shared<SoundReader>(path)](std::int64_t, std::span<float> to) {
      while (!to.empty()) {
        const std::span<const float> block = sound->read(to.size() / sound->stream().width());
        if (block.empty()) fail(sound->name(), "it became shorter while it was read");
        std::ranges::copy(block, to.begin());
        to = to.subspan(block.size());
      }
    };
  }
  stored.frames = first_pass.frames_read();
  return stored;
}

}  // namespace tonotope
