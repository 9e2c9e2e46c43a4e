// Judges what became of an address that a reference names, once a crawl has all its answers.
#pragma once

#include <string>
#include <string_view>

#include "crawler/record/crawl_record.h"

namespace sitepath {

struct TargetState {
  enum class Kind {
    kSound,
    kBroken,
    kNotFoundPage,  // It answers 200, with what the site shows for any unknown address.
    kUnverified,    // Another host turned the crawl away.
    kOutsideBase,
    kOutside,  // It is outside the site, and was not asked for.
    kUnknown,  // It was not asked for, or not answered, for the reason in `detail`.
  };

  Kind kind = Kind::kSound;
  std::string detail;          // A clause about the address, such as "it answers 404".
  size_t redirects = 0;        // Those that its owner could mend.
  std::string_view end;        // The URL at which they end.
  UrlId page = UrlId::none();  // The page there, if it was read.
  bool is_html = false;
  bool is_silent = false;   // The address itself gave no answer.
  bool is_missing = false;  // The site says that there is no such thing, so a slip is likely.
  std::string_view
      fragment;  // That of the last redirect which names one. It replaces a link's own.
};

TargetState judge_link(const CrawlRecord& crawl, UrlId url);
TargetState judge_asset(const CrawlRecord& crawl, AssetId asset);

}  // namespace sitepath
