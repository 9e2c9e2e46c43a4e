// What the crawl needs of a parsed page, apart from its words.
#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

#include "base/codec.h"
#include "crawler/html/fingerprint.h"
#include "crawler/html/references.h"
#include "crawler/html/script_notes.h"
#include "graph/link_kind.h"
#include "graph/page_details.h"
#include "graph/tree_clues.h"

namespace sitepath {

// Raise this whenever the same bytes would give another outline or other words. A later crawl then
// reads every page anew, and does not take the documents of the last for unchanged.
constexpr int kReaderVersion = 6;

struct Outline {
  struct Link {
    uint32_t target;  // In `targets`.
    std::string text;
    LinkKind kind;

    static auto fields(auto& self) { return std::tie(self.target, self.text, self.kind); }
  };

  std::string title;
  std::vector<std::string> targets;  // Absolute URLs: those of the links, and of the lists.
  std::vector<Link> links;
  std::vector<std::string> invalid_links;  // As written.
  std::string canonical;
  std::string refresh;    // Where a meta refresh leads.
  bool nofollow = false;  // The page asks robots not to follow its links.
  bool has_scripts = false;
  bool noindex = false;  // It asks not to be indexed, whether or not the crawl obeys.
  bool asks_for_password = false;
  std::vector<std::string>
      related;  // Pages that it names without linking to them, such as its translations.
  Fingerprint fingerprint;
  std::string heading;
  std::vector<LinkList> lists;  // Their targets are in `targets`.
  std::vector<AssetUse> assets;
  std::string refresh_fragment;
  bool has_invalid_canonical = false;
  PageDescription about;
  uint64_t gist = 0;  // See gist_of().
  ScriptNotes script_notes;

  static auto fields(auto& self) {
    return std::tuple(
        std::tie(self.title, self.targets, self.links, self.invalid_links, self.canonical,
                 self.refresh, self.nofollow, self.has_scripts),
        since<2>(self.noindex, self.asks_for_password, self.related, self.fingerprint, self.heading,
                 self.lists, self.assets, self.refresh_fragment, self.gist,
                 self.has_invalid_canonical, self.about, self.script_notes));
  }
};

}  // namespace sitepath
