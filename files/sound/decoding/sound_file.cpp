#include "files/sound/decoding/sound_file.hpp"

#include <algorithm>
#include <tonotope/core/error.hpp>

#include "files/sound/decoding/sound_header.hpp"

namespace tonotope {
namespace {

/// Null unless a format starts there that can be told in the middle of a file.
std::unique_ptr<Decoder> common_format_decoder(ByteSource& bytes, Offset start) {
  const std::optional<Container> container = container_at(bytes, start);
  if (!container) return mpeg_decoder(bytes, start);
  if (container == Container::kFlac) return flac_decoder(bytes, start);
  if (container == Container::kOgg) return ogg_decoder(bytes, start);
  const auto header = SoundHeader::read(bytes, start, *container);
  if (!header) return nullptr;
  std::unique_ptr<Decoder> decoder = header->holds_mpeg
                                         ? mpeg_decoder(bytes, header->data_at, header)
                                         : pcm_decoder(bytes, *header);
  return decoder ? std::move(decoder) : compressed_decoder(bytes, *header);
}

std::unique_ptr<Decoder> first_decoder(ByteSource& bytes) {
  try {
    const Offset untagged = skip_tags(bytes, 0);
    const Offset start = untagged > 0 ? skip_padding(bytes, untagged) : 0;
    std::unique_ptr<Decoder> decoder = common_format_decoder(bytes, start);
    return decoder ? std::move(decoder) : rare_format_decoder(bytes, untagged);
  } catch (const Undecodable& undecodable) {
    fail(bytes.name(), "cannot read it as sound (", undecodable.cause,
         "); convert it to WAV or FLAC, for example with: ffmpeg -i INPUT converted.wav");
  }
}

std::string format_text(int rate_hz, std::size_t channels) {
  return text(channels, channels == 1 ? " channel" : " channels", " at ", rate_hz, " Hz");
}

}  // namespace

SoundFile::SoundFile(ByteSource& bytes)
    : bytes_(bytes),
      opening_(bytes.at(0, kOpeningBytes)),
      part_(first_decoder(bytes)),
      rate_hz_(part_->rate_hz()),
      channels_(part_->channels()),
      announced_(part_->announced()) {}

std::span<const float> SoundFile::next() {
  while (part_) {
    const std::span<const float> samples = part_->next();
    if (!samples.empty()) return samples;
    close_part();
    part_ = open_part_after(part_->findings().end);
    if (part_ && (part_->rate_hz() != rate_hz_ || part_->channels() != channels_))
      skip_unlike_parts();
  }
  return {};
}

void SoundFile::close_part() {
  const Decoder::Findings& found = part_->findings();
  const std::int64_t frames = part_->frames(), announced = part_->announced().value_or(frames);
  if (!first_loss_ && (found.first_gap || found.is_cut || frames < announced))
    first_loss_ = frames_ + found.first_gap.value_or(frames);
  missing_ += frames < announced ? announced - frames : found.lost_frames;
  if (frames > announced && announced == 0) lacks_length_ = true;
  if (frames > announced && announced > 0) unannounced_ += frames - announced;
  other_streams_ = std::max(other_streams_, found.other_streams);
  frames_ += frames;
  ++parts_;
}

std::unique_ptr<Decoder> SoundFile::open_part_after(Offset end) {
  constexpr Offset kStride = 1 << 16;
  // A damaged part may claim to end where it starts, and would be opened for ever.
  end = std::max(end, part_start_ + 1);
  const bool opens_with_zeros = opening_.starts_with('\0') && bytes_.has(end, opening_);  // as MAT4
  for (Offset start = opens_with_zeros ? end : skip_padding(bytes_, end); !bytes_.ends_by(start);) {
    bytes_.release_before(start);
    part_start_ = start;
    try {
      if (auto decoder = common_format_decoder(bytes_, start)) return decoder;
      if (bytes_.has(start, opening_)) return rare_format_decoder(bytes_, start);
    } catch (const Undecodable&) {  // NOLINT(bugprone-empty-catch): it counts as unread, below
    }
    const Offset next = find_container(bytes_, start + 1, start + kStride);
    unread_bytes_ += next - start;
    start = next;
  }
  return nullptr;
}

/// A run has one rate and one set of channels. The rest is decoded only to say how long it is.
void SoundFile::skip_unlike_parts() {
  const std::string format = format_text(part_->rate_hz(), part_->channels());
  double length_s = 0;
  for (; part_; part_ = open_part_after(part_->findings().end)) {
    while (!part_->next().empty()) {
    }
    length_s += static_cast<double>(part_->frames()) / part_->rate_hz();
  }
  unlike_parts_ = text("after ", seconds(frames_), " the sound changes from ",
                       format_text(rate_hz_, channels_), " to ", format, ", so the remaining ",
                       length_s, " s were not read; give the parts one format before joining them");
}

std::string SoundFile::seconds(std::int64_t frames) const {
  return text(static_cast<double>(frames) / rate_hz_, " s");
}

std::string SoundFile::damage_text() const {
  const std::string read = text("the file is truncated or damaged; read ", seconds(frames_), " (",
                                frames_, " samples), and ");
  const std::string amount = missing_ > 0 ? seconds(missing_) + " are" : "an unknown length is";
  if (first_loss_ == frames_) return text(read, amount, " missing at the end");
  return text(read, amount, " missing; the first gap is at ", seconds(first_loss_.value_or(0)),
              ", and what follows a gap comes early");
}

SoundFile::Remarks SoundFile::remarks() const {
  // Fewer bytes than this, such as a line break, hold no sound to speak of.
  constexpr Offset kLeastUnreadBytes = 16;
  Remarks remarks;
  const auto add = [&](Severity severity, const auto&... words) {
    remarks.emplace_back(severity, text(bytes_.name(), ": ", words...));
  };
  if (parts_ > 1)
    add(Severity::kNote, "it is ", parts_, " files joined end to end; read ", seconds(frames_));
  if (lacks_length_) {
    add(Severity::kNote,
        "its header gives no length, as when a recording was not closed; read the ",
        seconds(frames_), " that it holds");
  }
  if (unannounced_ > 0) {
    add(Severity::kWarning, "it holds ", seconds(unannounced_),
        " more than its header says; read all ", seconds(frames_));
  }
  if (first_loss_) add(Severity::kWarning, damage_text());
  if (!unlike_parts_.empty()) add(Severity::kWarning, unlike_parts_);
  if (other_streams_ > 0) {
    add(Severity::kWarning, "it holds ", other_streams_ + 1,
        " streams side by side; read only the first");
  }
  if (unread_bytes_ >= kLeastUnreadBytes) {
    add(Severity::kWarning, "read ", seconds(frames_), ", but not ", unread_bytes_,
        " more bytes that no header accounts for; if they are sound, a header is stale or damaged");
  }
  return remarks;
}

}  // namespace tonotope
