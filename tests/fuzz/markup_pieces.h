// Pieces from which random pages are made. Random bytes would hardly ever spell a tag.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "html/parse/tag.h"

namespace sitepath {

constexpr auto kCommonTagNames = std::to_array<std::string_view>({"a",
                                                                  "b",
                                                                  "body",
                                                                  "button",
                                                                  "caption",
                                                                  "col",
                                                                  "colgroup",
                                                                  "dd",
                                                                  "desc",
                                                                  "div",
                                                                  "dl",
                                                                  "dt",
                                                                  "foreignObject",
                                                                  "form",
                                                                  "g",
                                                                  "h1",
                                                                  "h2",
                                                                  "head",
                                                                  "html",
                                                                  "li",
                                                                  "math",
                                                                  "mi",
                                                                  "noscript",
                                                                  "object",
                                                                  "optgroup",
                                                                  "option",
                                                                  "p",
                                                                  "pre",
                                                                  "rt",
                                                                  "ruby",
                                                                  "select",
                                                                  "SPAN",
                                                                  "span",
                                                                  "svg",
                                                                  "table",
                                                                  "tbody",
                                                                  "td",
                                                                  "template",
                                                                  "th",
                                                                  "tr",
                                                                  "ul",
                                                                  "x-a",
                                                                  "X-b"});

constexpr auto kAttributePieces = std::to_array<std::string_view>(
    {" href=a", " HREF='b&amp;c&copy=1&copy'", " id=\"x>y\"", " class", " class = \"a\r\nb\"",
     "\n a=", " =b", "/", " / ", " type=hidden", " xlink:href=#u", " viewBox=0", " a'b=\"'\"c",
     " t=&lt&#65x", "\r\nsrc=é", " style=\"&notit;&not;\""});

constexpr auto kTextPieces =
    std::to_array<std::string_view>({"x",
                                     "word ",
                                     " ",
                                     "\n",
                                     "\r\n",
                                     "\r",
                                     "\t",
                                     "é",
                                     "&amp;",
                                     "&nbsp",
                                     "&notin;",
                                     "&notit;",
                                     "&#10;",
                                     "&#x80;",
                                     "&#0;",
                                     "&#xD800;",
                                     "&#",
                                     "&#x",
                                     "&",
                                     "&;",
                                     "&nGt;",
                                     "<",
                                     "< ",
                                     "<3",
                                     ">",
                                     "-",
                                     "--",
                                     "<!-->",
                                     "<!--->",
                                     "<!-- c -->",
                                     "<!--a--!>",
                                     "<!--",
                                     "-->",
                                     "<?pi>",
                                     "</ x>",
                                     "<!x>",
                                     "<![CDATA[c]]>",
                                     "<!DOCTYPE html>",
                                     "<script>a<b</script>",
                                     "<script><!--<script></script>--></script>",
                                     "<style>\n@import 'a';</style >",
                                     "<title>a&amp;<b></TITLE>",
                                     "<textarea>\n\nx</textarea>",
                                     "<table><tr><td>",
                                     "<link rel=up\nhref=u>",
                                     "<br>",
                                     "<img src=i>"});

// `below(n)` chooses a number that is less than n. The page mostly closes what it opens, or the
// streaming reader would give up on nearly all.
inline std::string random_page(size_t pieces, const std::function<size_t(size_t)>& below) {
  const auto one_of = [&](const auto& all) { return all[below(all.size())]; };
  const auto any_name = [&] {
    return below(4) == 0 ? kTagNames[1 + below(kTagNames.size() - 1)] : one_of(kCommonTagNames);
  };
  std::string page = below(2) == 0 ? "<!doctype html>" : "";
  std::vector<std::string_view> open;
  for (size_t i = 0; i < pieces; ++i) {
    const size_t kind = below(10);
    if (kind < 4) {
      page.append("<").append(open.emplace_back(any_name()));
      for (size_t more = below(4); more > 1; --more) page += one_of(kAttributePieces);
      page += ">";
    } else if (kind < 6 && !open.empty()) {
      page.append("</").append(open.back()).append(">");
      open.pop_back();
    } else if (kind == 6) {
      page.append("</")
          .append(open.empty() || below(2) == 0 ? any_name() : one_of(open))
          .append(">");
    } else {
      page += one_of(kTextPieces);
    }
  }
  return page;
}

}  // namespace sitepath
