// For tests that write a few pages to a folder, crawl it and look at its tree.
#pragma once

#include <map>
#include <string>

#include "tests/support/program.h"

namespace sitepath {

class TreeTest : public ProgramTest {
 protected:
  // A page with this as its title and heading. `frame` comes before its main content.
  void page(const std::string& file, const std::string& name, const std::string& content = "",
            const std::string& frame = "") const {
    scratch.write("site/" + file, "<!doctype html><title>" + name + " | Acme</title>" + frame +
                                      "<main><h1>" + name + "</h1><p>All about " + file + ".</p>" +
                                      content + "</main>");
  }
  static std::string link(const std::string& href, const std::string& text) {
    return "<a href='" + href + "'>" + text + "</a>";
  }
  // A list of links to these addresses, each with its address as its text.
  static std::string list_of(const Lines& addresses) {
    std::string html = "<ul>";
    for (const std::string& address : addresses) html += "<li>" + link(address, address);
    return html + "</ul>";
  }

  // Returns standard error.
  std::string crawl(const std::string& options = "") const {
    return fails(0, "crawl site " + options);
  }

  // The parent of a page and the evidence for it, as in "/guides/ menu".
  std::string place_of(const std::string& path) const {
    return column_of(path,
                     "coalesce(substr(parent, 17), 'none') || ' ' || coalesce(evidence, 'none')");
  }
  std::string name_of_page(const std::string& path) const { return column_of(path, "name"); }

  // The rows of a query, without the origin.
  Lines query(const std::string& text) const {
    Lines lines = rows("query '" + text + "'");
    for (std::string& line : lines) {
      for (size_t at = 0; (at = line.find("http://localhost")) != std::string::npos;)
        line.erase(at, 16);
    }
    return lines;
  }

 private:
  std::string column_of(const std::string& path, const std::string& column) const {
    const Lines found =
        sql("select " + column + " from tree where url = 'http://localhost" + path + "'");
    return found.empty() ? "not in the tree" : found[0];
  }
};

}  // namespace sitepath
