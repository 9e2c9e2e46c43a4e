// For tests of what `sitepath audit` finds.
#pragma once

#include <algorithm>

#include "base/ascii.h"
#include "tests/support/crawl_test.h"
#include "tests/support/prose.h"

namespace sitepath {

class AuditTest : public CrawlTest {
 protected:
  // "RULE PAGE:LINE TARGET" for each row, sorted, without the origin of the server or of a folder.
  // The last audit's details and outcome are kept.
  Lines audit(const std::string& arguments = "") {
    outcome = run("audit " + arguments + " --format tsv");
    EXPECT_LE(outcome.status, 1) << outcome.err;
    Lines found;
    details.clear();
    for (const std::string& line : local(lines_of(outcome.out))) {
      const std::vector<std::string_view> cells = split(line, '\t');
      if (cells.at(0) == "rule") continue;
      const auto cell = [&](size_t i) {
        return std::string(cells.at(i).substr(cells[i].starts_with("http://localhost/") ? 16 : 0));
      };
      found.emplace_back(
          trim(cell(0) + " " + cell(2) + (cells[3].empty() ? "" : ":") + cell(3) + " " + cell(4)));
      details.push_back(cell(5));
    }
    std::ranges::sort(found);
    return found;
  }
  Lines audit_server(const std::string& options = "") {
    return audit("'" + server.url() + "' " + options + (cluster ? cluster->flag() : ""));
  }

  // A page with a title and words of its own on its first line, and then these lines.
  static std::string page_with(const std::string& key, const Lines& lines = {}) {
    return article(key) + "\n" + join(lines, "\n");
  }
  void serve(const std::string& path, const Lines& lines = {}) {
    server.page(path, page_with(path, lines));
  }
  void put(const std::string& file, const Lines& lines = {}) {
    scratch.write("site/" + file, page_with(file, lines));
  }

  Outcome outcome;
  Lines details;
};

}  // namespace sitepath
