#include "crawler/explore/lookahead.h"

#include "crawler/address_shape.h"

namespace sitepath {

void Lookahead::look_past(UrlId page, std::span<const uint32_t> phrases,
                          std::span<const LinkDraft> links) {
  // With these limits, a request too many is itself a fault.
  if (options_.max_pages || options_.max_depth) return;
  const LeadState& source = states_[page];
  if (source.is_trial || source.clicks >= options_.clicks) return;
  uint64_t all_phrases = 0;
  for (const uint32_t phrase : phrases) all_phrases = all_phrases * 1'000'003 + phrase;
  if (!seen_phrases_.insert(all_phrases).second) return;

  for (const LinkDraft& link : links) {
    const UrlId url(link.target);
    if (guesses_left_ <= 0) return;
    if (!considered_.insert(url)) continue;
    LeadState& target = states_[url];
    const std::string_view address = urls_[url];
    if (requests_.is_asked(url) || target.is_sign_out || !scope_.contains(address) ||
        !AddressShape(address).is_plain() || !scope_.limit_passed_by(address).kind.empty())
      continue;
    --guesses_left_;
    target.clicks = source.clicks + 1;
    requests_.ask_ahead(url, Task::Kind::kPage);
  }
}

void Lookahead::note_admission(UrlId url) { guesses_left_ += requests_.is_asked(url) ? 2 : 1; }

}  // namespace sitepath
