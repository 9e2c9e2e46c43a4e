#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "audit/places.h"
#include "base/built_in.h"
#include "base/escaping.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "cli/audit/formats.h"
#include "cli/audit/phrases.h"

namespace sitepath {
namespace {

// These keep the file small enough to mail. The other formats have every row.
constexpr size_t kMostReportedCauses = 500;
constexpr size_t kMostReportedPlaces = 20;
constexpr size_t kMostReportedChildren = 40;
constexpr size_t kMostReportedBranches = 3000;
constexpr size_t kMostReportedLevels = 12;
constexpr size_t kMostCausesOfPage = 5;
// A cause or a section with more than these starts out folded.
constexpr size_t kMostPlacesUnfolded = 5;
constexpr size_t kMostErrorsUnfolded = 20;

// Without line breaks, so that no text of a site can start a line of a log that the report is
// printed to.
std::string html_text(std::string_view text) { return xml_text(printable(text)); }

class HtmlReport {
 public:
  explicit HtmlReport(const Audit& audit)
      : audit_(audit), tree_(audit.graph.tree), places_(audit) {}

  std::string write() {
    const std::string title = "Audit of " + html_text(audit_.source);
    html_ = fmt::format(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
        "'unsafe-inline'\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<title>{0}</title>\n<style>\n{1}</style>\n<h1>{0}</h1>\n<p>{2}</p>\n",
        title, embedded_file("cli/audit/report.css"), html_text(audit_summary(audit_)));
    write_causes();
    write_doubts();
    if (tree_.exists()) write_tree();
    write_rules();
    return html_ + "<p class=\"faint\">Made by sitepath " SITEPATH_VERSION ".</p>\n</html>\n";
  }

 private:
  struct Tally {
    size_t errors = 0;
    size_t warnings = 0;
  };

  // Every page has an http or https URL, so a link to one cannot run a script.
  static std::string link_to(std::string_view url, std::string_view text) {
    return fmt::format(R"(<a href="{}" rel="noreferrer">{}</a>)", html_text(url), html_text(text));
  }
  static std::string badge(Severity severity, std::string_view text) {
    return fmt::format(R"(<span class="{}">{}</span>)", name_in(kSeverityNames, severity),
                       html_text(text));
  }

  void write_causes() {
    if (!audit_.causes.empty()) html_ += "<h2>What to mend</h2>\n";
    for (size_t i = 0; i < std::min(audit_.causes.size(), kMostReportedCauses); ++i) write_cause(i);
    if (audit_.causes.size() > kMostReportedCauses)
      html_ += fmt::format("<p>And {}; <code>sitepath audit --format csv</code> lists all.</p>\n",
                           counted(audit_.causes.size() - kMostReportedCauses, "more cause"));
  }

  void write_cause(size_t number) {
    const Cause& cause = audit_.causes[number];
    const RuleOutcome& rule = audit_.rule_of(audit_.findings[cause.first]);
    html_ += fmt::format(
        "<details class=\"cause\" id=\"cause-{}\"{}><summary>{} <code>{}</code> {} <span "
        "class=\"faint\">{}</span></summary>\n"
        "<table><tr><th>place<th>section<th>clicks from the start\n",
        number + 1,
        rule.severity == Severity::kError && cause.count <= kMostPlacesUnfolded ? " open" : "",
        badge(rule.severity, rule.name), html_text(cause_subject(audit_, cause)),
        html_text(cause_detail(audit_, cause)),
        cause.count > 1 ? "(" + cause_extent(cause) + ")" : "");
    for (const Finding& finding :
         audit_.findings_of(cause).first(std::min(cause.count, kMostReportedPlaces))) {
      const std::string location = places_.location_of(finding);
      // The pages of a folder may be at no address yet.
      const bool has_address = !finding.page.empty() && places_.file_of(finding).empty();
      html_ +=
          fmt::format("<tr><td><code>{}</code>{}<td>{}<td class=\"faint\">{}\n",
                      has_address ? link_to(finding.page, location) : html_text(location),
                      rule.is_from_job ? "<br>" + html_text(finding.detail) : "",
                      html_text(places_.section_of(finding)), html_text(places_.path_to(finding)));
    }
    html_ += "</table>";
    if (cause.count > kMostReportedPlaces)
      html_ += fmt::format("<p class=\"faint\">And {} more.</p>",
                           with_commas(cause.count - kMostReportedPlaces));
    html_ += "</details>\n";
  }

  void write_doubts() {
    const std::vector<std::string> doubts = doubt_lines(audit_);
    if (doubts.empty()) return;
    html_ += "<h2>Not judged</h2>\n<ul>\n";
    for (const std::string& doubt : doubts) html_ += "<li>" + html_text(doubt) + "\n";
    html_ += "</ul>\n";
  }

  // A branch is one stretch of the tree's order, so running totals give its findings at once.
  void count_by_branch() {
    totals_.resize(tree_.order.size() + 1);
    for (size_t number = 0; number < audit_.causes.size(); ++number) {
      for (const Finding& finding : audit_.findings_of(audit_.causes[number])) {
        PageId page = places_.page_of(finding);
        if (page.exists()) page = audit_.graph.stand_in_for(page);
        if (!page.exists() || !tree_.has(page)) continue;
        Tally& own = totals_[tree_.branches[page].start + 1];
        ++(audit_.rule_of(finding).severity == Severity::kError ? own.errors : own.warnings);
        std::vector<size_t>& causes = causes_of_page_[page];
        if (number < kMostReportedCauses && causes.size() < kMostCausesOfPage &&
            (causes.empty() || causes.back() != number))
          causes.push_back(number);
      }
    }
    for (size_t i = 1; i < totals_.size(); ++i) {
      totals_[i].errors += totals_[i - 1].errors;
      totals_[i].warnings += totals_[i - 1].warnings;
    }
  }

  Tally tally_of(PageId page) const {
    const Branch& branch = tree_.branches[page];
    const Tally& before = totals_[branch.start];
    const Tally& after = totals_[branch.start + branch.size];
    return {after.errors - before.errors, after.warnings - before.warnings};
  }

  void write_tree() {
    count_by_branch();
    html_ += "<h2>By section</h2>\n<ul class=\"tree\">\n";
    write_branches(tree_.tops(), 0);
    html_ += "</ul>\n";
  }

  // The top levels are shown whole. Below them, only the branches that have findings are.
  void write_branches(std::vector<PageId> pages, size_t level) {
    const size_t all = pages.size();
    const auto worst_first = [&](PageId page) {
      return std::pair(~tally_of(page).errors, ~tally_of(page).warnings);
    };
    if (level > 1)
      std::erase_if(
          pages, [&](PageId page) { return tally_of(page).errors + tally_of(page).warnings == 0; });
    if (pages.size() > kMostReportedChildren) std::ranges::stable_sort(pages, {}, worst_first);
    const size_t room = level == kMostReportedLevels
                            ? 0
                            : kMostReportedBranches - std::min(branches_, kMostReportedBranches);
    const size_t shown =
        std::min({pages.size(), kMostReportedChildren, level > 1 ? room : kMostReportedChildren});
    branches_ += shown;
    for (const PageId page : std::span(pages).first(shown)) write_branch(page, level);
    if (shown < all)
      html_ += fmt::format("<li class=\"faint\">{}{} {}\n", shown > 0 ? "and " : "",
                           with_commas(all - shown),
                           shown == pages.size() ? "without findings" : "more");
  }

  void write_branch(PageId page, size_t level) {
    const Tally tally = tally_of(page);
    const size_t size = tree_.branches[page].size;
    std::string own;
    for (const size_t number : causes_of_page_[page]) {
      const RuleOutcome& rule = audit_.rule_of(audit_.findings[audit_.causes[number].first]);
      own += fmt::format(R"( <a class="{}" href="#cause-{}">{}</a>)",
                         name_in(kSeverityNames, rule.severity), number + 1, html_text(rule.name));
    }
    if (size == 1) {
      html_ += "<li>" + html_text(tree_.names[page]) + own + "\n";
      return;
    }
    html_ += fmt::format(
        "<li><details{}><summary><b>{}</b> <span class=\"faint\">{}</span> {} {}</summary><ul>\n",
        level == 0 || (tally.errors > 0 && tally.errors <= kMostErrorsUnfolded) ? " open" : "",
        html_text(tree_.names[page]), counted(size, "page"),
        tally.errors == 0 ? "" : badge(Severity::kError, counted(tally.errors, "error")),
        tally.warnings == 0 ? "" : badge(Severity::kWarning, counted(tally.warnings, "warning")));
    if (!own.empty()) html_ += "<li><span class=\"faint\">its own page</span>" + own + "\n";
    write_branches(tree_.children_of(page), level + 1);
    html_ += "</ul></details>\n";
  }

  void write_rules() {
    html_ += "<h2>Rules</h2>\n<table><tr><th>rule<th>result<th>finds\n";
    for (const RuleOutcome& rule : audit_.rules)
      html_ += fmt::format(
          "<tr><td>{}<td>{}<td class=\"faint\">{}\n", html_text(rule.name),
          rule.findings > 0
              ? badge(rule.severity, counted(rule.findings, name_in(kSeverityNames, rule.severity)))
              : std::string(rule.result()),
          html_text(rule.summary));
    html_ += "</table>\n";
  }

  const Audit& audit_;
  const Tree& tree_;
  Places places_;
  std::vector<Tally> totals_;  // Of the pages before each place in the tree's order.
  std::map<uint32_t, std::vector<size_t>> causes_of_page_;
  size_t branches_ = 0;  // How many have been written.
  std::string html_;
};

}  // namespace

std::string audit_html(const Audit& audit) { return HtmlReport(audit).write(); }

}  // namespace sitepath
