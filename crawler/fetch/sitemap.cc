#include "crawler/fetch/sitemap.h"

#include <expat.h>
#include <fmt/core.h>

#include <memory>

#include "base/ascii.h"
#include "base/compression.h"
#include "base/wording.h"
#include "graph/url.h"
#include "html/parse/encoding.h"
#include "html/parse/lines.h"
#include "html/parse/media_type.h"

namespace sitepath {
namespace {

constexpr size_t kDeepestElement = 100;

class XmlReader {
 public:
  // The text that it reads starts on `first_line` of the file.
  XmlReader(std::string_view url, uint32_t first_line, Sitemap& sitemap)
      : base_(parse_url(url)), lines_above_(first_line - 1), sitemap_(sitemap) {}

  void read(std::string_view xml) {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          static_cast<XmlReader*>(self)->open(name, attributes);
        },
        [](void* self, const char*) { static_cast<XmlReader*>(self)->close(); });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      static_cast<XmlReader*>(self)->text_.append(text, size);
    });
    // No sitemap needs entities of its own, and they can expand without end.
    XML_SetEntityDeclHandler(
        parser_.get(), [](void* self, const char*, int, const char*, int, const char*, const char*,
                          const char*, const char*) { static_cast<XmlReader*>(self)->stop(); });
    if (XML_Parse(parser_.get(), xml.data(), static_cast<int>(xml.size()), 1) == XML_STATUS_OK)
      return;
    sitemap_.fault =
        fmt::format("line {}: {}", line(), XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

 private:
  void stop() { XML_StopParser(parser_.get(), 0); }

  uint32_t line() const { return lines_above_ + XML_GetCurrentLineNumber(parser_.get()); }

  void add(std::vector<std::string>& list, std::string_view address) {
    if (trim(address).empty()) return;
    if (const std::optional<Url> url = parse_url(address, base_ ? &*base_ : nullptr))
      list.push_back(url->page().append(route_of(url->fragment)));
    sitemap_.lines.resize(sitemap_.pages.size(), element_line_);
  }

  void open(std::string_view name, const char** attributes) {
    path_.emplace_back(name.substr(name.find(':') + 1));
    text_.clear();
    element_line_ = line();
    if (path_.size() > kDeepestElement) stop();
    if (!ends_with("entry", "link")) return;
    std::string_view href;
    std::string_view relation = "alternate";
    for (; *attributes != nullptr; attributes += 2) {
      if (std::string_view(attributes[0]) == "href") href = attributes[1];
      if (std::string_view(attributes[0]) == "rel") relation = attributes[1];
    }
    if (relation == "alternate") add(sitemap_.pages, href);
  }

  void close() {
    if (ends_with("url", "loc") || ends_with("item", "link")) add(sitemap_.pages, text_);
    // Some indexes leave out the <loc>.
    if (ends_with("sitemap", "loc") || ends_with("sitemapindex", "sitemap"))
      add(sitemap_.sitemaps, text_);
    text_.clear();
    if (!path_.empty()) path_.pop_back();
  }

  bool ends_with(std::string_view parent, std::string_view name) const {
    return path_.size() >= 2 && path_.back() == name && path_[path_.size() - 2] == parent;
  }

  std::optional<Url> base_;
  uint32_t lines_above_;
  uint32_t element_line_ = 0;  // Of the last start tag.
  Sitemap& sitemap_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate("UTF-8"),
                                                                       XML_ParserFree};
  std::vector<std::string> path_;
  std::string text_;
};

}  // namespace

Sitemap parse_sitemap(std::string_view bytes, std::string_view url) {
  Sitemap sitemap;
  std::string plain(bytes);
  // A .gz file that is also sent with Content-Encoding may have been compressed twice.
  for (int layers = 0; layers < 2 && is_gzip(plain); ++layers) {
    Inflated inflated = inflate(plain, kSitemapBytes);
    if (!inflated.is_whole)
      sitemap.fault = fmt::format("it is cut short, or larger than {} once decompressed",
                                  byte_size(kSitemapBytes));
    plain = std::move(inflated.bytes);
  }
  if (is_page("", "text/plain", plain)) return {.is_page = true};
  const std::string_view encoding = detect_encoding(plain, "", true);
  std::string converted;
  const std::string_view decoded = decode_page(plain, encoding, converted);
  const std::string_view text = trim(decoded);
  if (text.empty()) return sitemap;
  const LineFinder lines(decoded);
  const auto line_of = [&](std::string_view part) {
    return lines.line_at(part.data() - decoded.data());
  };
  if (text.starts_with('<')) {
    XmlReader(url, line_of(text), sitemap).read(text);
    return sitemap;
  }
  for (const std::string_view line : tokens(text, "\r\n")) {
    if (const std::optional<Url> page = parse_url(line))
      sitemap.pages.push_back(page->page().append(route_of(page->fragment)));
    sitemap.lines.resize(sitemap.pages.size(), line_of(line));
  }
  return sitemap;
}

}  // namespace sitepath
