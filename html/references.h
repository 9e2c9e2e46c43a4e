// Where a page or a style sheet refers to something else, and what in a page can be referred to.
// The audit needs these, and the link graph does not.
#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

namespace sitepath {

// Something that a browser loads to show a page.
struct AssetUse {
  std::string url;
  bool is_style_sheet = false;

  static auto fields(auto& self) { return std::tie(self.url, self.is_style_sheet); }
};

struct Reference {
  // The values are stored. A frame is a link of the graph, but is loaded with its page. An
  // embedded object is an asset, and unlike the others it may well be HTML. A named page is a
  // translation, or the next or previous page, which a <link> names. What is
  // only requested was asked for by the browser, although the rendered page does not name it.
  enum class Kind : uint8_t {
    kLink,
    kFrame,
    kAsset,
    kStyleSheet,
    kEmbedded,
    kNamedPage,
    kRequested
  };

  Kind kind = Kind::kLink;
  bool is_valid = true;
  bool is_insecure = false;  // It is loaded by http into what was served by https.
  uint32_t line = 0;
  uint32_t target = 0;   // In Outline::targets if it is_link(), and otherwise among the assets.
  std::string fragment;  // With its '#'. Of an invalid reference, this is all that was written.

  bool is_link() const {
    return kind == Kind::kLink || kind == Kind::kFrame || kind == Kind::kNamedPage;
  }

  static auto fields(auto& self) {
    return std::tie(self.kind, self.is_valid, self.is_insecure, self.line, self.target,
                    self.fragment);
  }
};

struct PageReferences {
  // A link to the page itself is left out, unless the page lacks its fragment.
  std::vector<Reference> list;
  uint32_t canonical_line = 0;
  std::string invalid_canonical;  // As written.

  static auto fields(auto& self) {
    return std::tie(self.list, self.canonical_line, self.invalid_canonical);
  }
};

struct StyleSheet {
  std::vector<AssetUse> assets;
  std::vector<Reference> references;

  static auto fields(auto& self) { return std::tie(self.assets, self.references); }
};

// The address of an asset as it is written.
struct WrittenAsset {
  Reference::Kind kind;
  std::string address;
  size_t position;     // Of the attribute or the text that holds it.
  size_t lines_below;  // How many line breaks of that attribute or text come before it.
};

}  // namespace sitepath
