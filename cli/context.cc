#include "cli/context.h"

#include <fmt/core.h>

#include "base/numbers.h"
#include "cli/output/console.h"
#include "graph/store/format.h"

namespace sitepath {

Site Context::open_site() const { return load_site(open_for_reading(db_path()), crawl); }

Option Context::db_option() {
  return {"--db", "FILE", "The database (site.db)", [this](const std::string& path) { db = path; }};
}

Option Context::format_option() {
  Option option{"--format", "FORMAT", "How to print",
                [this](const std::string& name) { format = value_in(kTableFormats, name); }};
  for (const Named<Format>& each : kTableFormats) option.choices.emplace_back(each.name);
  return option;
}

std::vector<Option> Context::for_writing(std::vector<Option> own) {
  own.push_back(db_option());
  own.push_back(format_option());
  return own;
}

std::vector<Option> Context::for_reading(std::vector<Option> own) {
  own.push_back({"--crawl", "ID", "A kept crawl other than the newest",
                 [this](const std::string& id) { crawl = parse_count(id, 1); }});
  return for_writing(std::move(own));
}

std::vector<Option> query_options(QueryOptions& options, std::vector<Option> own) {
  std::vector<std::string> plans{"auto"};
  plans.insert(plans.end(), kTechniqueNames.begin(), kTechniqueNames.end());
  const auto set_plan = [&options](const std::string& name) {
    options.plan.technique = technique_named(name);
  };
  own.push_back({.name = "--plan",
                 .value = "PLAN",
                 .help = "The technique to use",
                 .set = set_plan,
                 .choices = plans});
  own.push_back(text_option("--schema", "NAME", "The schema to prune by", options.plan.schema));
  own.push_back(
      {"--timeout", "SECONDS", "Give up after this long",
       [&options](const std::string& text) { options.timeout_seconds = parse_time_limit(text); }});
  own.push_back(
      {"--max-memory", "BYTES", "Give up if the query needs more (2GB)",
       [&options](const std::string& text) { options.memory_bytes = parse_count(text, 1); }});
  return own;
}

void warn_of_unbuilt(const Derivation& derivation) {
  for (const Unbuilt& unbuilt : derivation.unbuilt) {
    if (!unbuilt.is_expected)
      warn(fmt::format("the {} '{}' is not in use: {}", name_of(unbuilt.kind), unbuilt.name,
                       unbuilt.problem));
  }
}

}  // namespace sitepath
