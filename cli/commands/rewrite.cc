#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "base/ascii.h"
#include "base/error.h"
#include "base/unicode.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "optimizer/views/rewrite_report.h"

namespace sitepath {
namespace {

struct RewriteArguments {
  std::string path;
  std::vector<std::string> views;
  size_t budget = kDefaultRewritingBudget;
};

std::string report_text(const RewriteReport& report) {
  std::string text = fmt::format("Rewriting: {}\nExact:     {}\n",
                                 report.rewriting.value_or("none"), report.is_exact ? "yes" : "no");
  if (report.missed) text += fmt::format("Missed:    {}\n", *report.missed);
  std::vector<std::string> added;
  for (const NamedPath& view : report.added) added.push_back(view.name + " = " + view.path);
  if (report.partial)
    text += fmt::format("Adding:    {}\nWith that: {}\n", join(added, ", "), *report.partial);
  return printable(text, "\n");
}

Json report_json(const RewriteReport& report) {
  Json::Members members{{"rewriting", report.rewriting}, {"exact", report.is_exact}};
  const auto view = [](const NamedPath& each) {
    return Json::object({{"name", each.name}, {"path", each.path}});
  };
  if (report.missed) members.emplace_back("missed", report.missed);
  if (report.partial)
    members.emplace_back("partial", Json::object({{"add", Json::array(report.added, view)},
                                                  {"rewriting", report.partial}}));
  return Json::object(members);
}

int rewrite(const Context& context, const RewriteArguments& given) {
  RewriteRequest request{.path = given.path, .budget = given.budget};
  const bool uses_site =
      context.db || (given.views.empty() && std::filesystem::exists(context.db_path()));
  const std::optional<Site> site = uses_site ? std::optional(context.open_site()) : std::nullopt;
  for (const std::string& view : given.views) {
    const size_t equals = view.find('=');
    const std::string name(trim(view.substr(0, equals)));
    if (equals == std::string::npos || name.empty())
      throw InputError("--view: expected NAME=PATH, but found '{}'", view);
    if (std::ranges::count(request.views, name, &NamedPath::name) > 0)
      throw InputError("--view: there are two views called '{}'", name);
    request.views.push_back({name, view.substr(equals + 1)});
  }
  if (site) {
    request.graph = &site->graph;
    for (const View& view : site->views) {
      if (std::ranges::count(request.views, view.name, &NamedPath::name) == 0)
        request.views.push_back({view.name, view.path_text});
    }
  }
  const RewriteReport report = rewrite_path(request);
  Table table({"rewriting", "exact", "missed"});
  table.add(report.rewriting, report.is_exact, report.missed);
  write_record(report_text(report), report_json(report), table, context.format);
  for (const std::string& note : report.notes) hint(note);
  return kDone;
}

}  // namespace

Command rewrite_command(Context& context) {
  const auto given = std::make_shared<RewriteArguments>();
  return {
      "rewrite",
      "Express a path over views, as fully as it can be",
      {"rewrite 'a.(b.a|c)*' --view e1=a --view 'e2=a.c*.b' --view e3=c"},
      context.for_reading(
          {argument("PATH", "A path", given->path),
           list_option("--view", "NAME=PATH", "A view, beside those stored in --db", given->views),
           count_option("--budget", "The most steps of work (10M)", given->budget)}),
      [&context, given] { return rewrite(context, *given); }};
}

}  // namespace sitepath
