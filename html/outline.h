// What the crawl needs of a parsed page, apart from its words.
#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

#include "base/codec.h"
#include "graph/link_kind.h"
#include "graph/recorded_fields.h"
#include "graph/tree_clues.h"
#include "html/fingerprint.h"
#include "html/references.h"
#include "html/script_notes.h"

namespace sitepath {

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
  PageValues values;   // Of the recorded fields.
  uint32_t words = 0;  // Of its body, without the site's frame.
  // Only a record of version 2 has these two, which are now among the `values`.
  std::string description_in_version_2;
  std::string language_in_version_2;
  uint64_t gist = 0;  // See gist_of().
  ScriptNotes script_notes;

  static auto fields(auto& self) {
    return std::tuple(std::tie(self.title, self.targets, self.links, self.invalid_links,
                               self.canonical, self.refresh, self.nofollow, self.has_scripts),
                      since<2>(self.noindex, self.asks_for_password, self.related, self.fingerprint,
                               self.heading, self.lists, self.assets, self.refresh_fragment,
                               self.gist, self.has_invalid_canonical, self.description_in_version_2,
                               self.language_in_version_2, self.words, self.script_notes),
                      since<3>(self.values));
  }
};

}  // namespace sitepath
