#include "html/parse/xhtml.h"

#include <algorithm>

#include "base/ascii.h"
#include "html/parse/lines.h"

namespace sitepath {
namespace {

// Up to and including `end`, or all that is left.
std::string_view through(std::string_view text, std::string_view end) {
  return text.substr(0, std::min(text.find(end), text.size()) + end.size());
}

std::string_view start_tag(std::string_view text) {
  char quote = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (quote == 0 && text[i] == '>') return text.substr(0, i + 1);
    if (text[i] == quote) {
      quote = 0;
    } else if (quote == 0 && (text[i] == '"' || text[i] == '\'')) {
      quote = text[i];
    }
  }
  return text;
}

}  // namespace

std::string xhtml_as_html(std::string_view xhtml) {
  constexpr std::string_view kCdata = "<![CDATA[";
  std::string html;
  while (!xhtml.empty()) {
    std::string_view piece = xhtml.substr(0, xhtml.find('<', 1));
    if (xhtml.starts_with(kCdata)) {
      piece = through(xhtml, "]]>");
      for (const char c : piece.substr(kCdata.size(), piece.rfind("]]>") - kCdata.size()))
        html += c == '<' ? "&lt;" : c == '&' ? "&amp;" : std::string(1, c);
    } else if (xhtml.starts_with("<!--")) {
      piece = through(xhtml, "-->");
      // Only its line breaks are kept, so that what follows stays on its line.
      const uint32_t breaks = LineFinder(piece).line_at(piece.size()) - 1;
      if (breaks > 0) html += "<!--" + std::string(breaks, '\n') + "-->";
    } else if (xhtml.size() > 1 && xhtml[0] == '<' && is_letter(xhtml[1])) {
      piece = start_tag(xhtml);
      html += piece;
      // An end tag is ignored for every void element but <br>.
      const std::string_view name = piece.substr(1, piece.find_first_of(" \t\r\n/>") - 1);
      if (piece.ends_with("/>") && name != "br")
        html.replace(html.size() - 2, 2, " ></").append(name).append(">");
    } else {
      html += piece;
    }
    xhtml.remove_prefix(piece.size());
  }
  return html;
}

}  // namespace sitepath
