#include "crawler/explore/lookahead.h"

#include "crawler/explore/address_shape.h"

namespace sitepath {

void Lookahead::look_past(UrlId page) {
  // With these limits, a request too many is itself a fault.
  if (options_.max_pages || options_.max_depth) return;
  const Finding& source = findings_.by_url[page];
  if (source.answer.is_nofollow || source.answer.document == 0 || source.is_trial ||
      source.clicks >= options_.clicks)
    return;
  uint64_t phrases = 0;
  for (const uint32_t phrase : findings_.phrases[page]) phrases = phrases * 1'000'003 + phrase;
  if (!seen_phrases_.insert(phrases).second) return;
  for (const LinkDraft& link : findings_.links_of(page)) {
    const UrlId url(link.target);
    if (guesses_left_ <= 0) return;
    if (!considered_.insert(url)) continue;
    Finding& target = findings_.by_url[url];
    const std::string_view address = findings_.urls[url];
    if (target.fetch != Finding::Fetch::kUnasked || target.is_sign_out ||
        !scope_.contains(address) || !AddressShape(address).is_plain() ||
        !scope_.limit_passed_by(address).kind.empty())
      continue;
    --guesses_left_;
    target.clicks = source.clicks + 1;
    requests_.ask_ahead(url, Task::Kind::kPage);
  }
}

void Lookahead::note_admission(UrlId url) {
  guesses_left_ += findings_.by_url[url].fetch == Finding::Fetch::kUnasked ? 1 : 2;
}

}  // namespace sitepath
