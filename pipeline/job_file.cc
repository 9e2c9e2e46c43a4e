#include "pipeline/job_file.h"

#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>

#include "audit/settings.h"
#include "base/ascii.h"
#include "base/error.h"
#include "base/file.h"
#include "base/sorted.h"
#include "base/toml_file.h"
#include "graph/alphabet.h"
#include "graph/url.h"
#include "html/selector.h"
#include "pipeline/job_settings.h"
#include "query/parser.h"

namespace sitepath {
namespace {

class JobReader {
 public:
  JobReader(std::string_view text, const std::string& path)
      : file_(text, path), folder_(std::filesystem::path(path).parent_path()) {}

  Job read() {
    const toml::table& root = file_.root();
    read_settings(root, "", {"start", "limits", "regions", "labels", "tree", "check", "audit"});
    if (const toml::node* limits = root.get("limits"))
      read_settings(file_.table(*limits, "limits"), "limits.", {});
    if (const toml::node* start = root.get("start")) {
      for (const std::string& source : strings(*start, "start"))
        job_.crawl.scope.start.push_back(origin_of(source).empty() ? beside_file(source) : source);
    }
    if (const toml::node* regions = root.get("regions"))
      read_regions(file_.table(*regions, "regions"));
    job_.labels.emplace();
    if (const toml::node* labels = root.get("labels"))
      read_labels(file_.table(*labels, "labels"), *job_.labels);
    if (const toml::node* tree = root.get("tree")) read_tree(file_.table(*tree, "tree"));
    job_.audit = read_audit_settings(file_);
    return std::move(job_);
  }

 private:
  // A path that starts with a variable is absolute if the variable's value is.
  std::string beside_file(const std::string& path) const {
    const char* start =
        path.starts_with("${") ? std::getenv(path.substr(2, path.find('}') - 2).c_str()) : nullptr;
    return start != nullptr && start[0] == '/' ? path : (folder_ / path).string();
  }

  std::vector<std::string> strings(const toml::node& node, std::string_view key) const {
    if (node.is_string()) return {file_.string(node, key)};
    std::vector<std::string> values;
    for (const toml::node& item : file_.array(node, key))
      values.push_back(file_.string(item, fmt::format("each item of {}", key)));
    return values;
  }

  std::vector<std::string> values_for(const Setting& setting, const toml::node& node) const {
    switch (setting.kind) {
      case Setting::Kind::kList:
        return strings(node, setting.key);
      case Setting::Kind::kText:
        return {file_.string(node, setting.key)};
      case Setting::Kind::kPath:
        return {beside_file(file_.string(node, setting.key))};
      case Setting::Kind::kProgram: {
        const std::string name = file_.string(node, setting.key);
        return {name.find('/') == std::string::npos ? name : beside_file(name)};
      }
      case Setting::Kind::kSwitch:
        if (!node.is_boolean()) file_.fail(node, setting.key + " must be true or false");
        return {node.as_boolean()->get() ? "true" : "false"};
      case Setting::Kind::kNumber:
        break;
    }
    if (node.is_integer()) return {std::to_string(node.as_integer()->get())};
    if (node.is_floating_point()) return {fmt::format("{}", node.as_floating_point()->get())};
    if (!node.is_string()) file_.fail(node, setting.key + " must be a number");
    return {node.as_string()->get()};
  }

  void read_settings(const toml::table& table, std::string_view prefix,
                     std::vector<std::string> known) {
    for (const Setting& setting : job_settings()) {
      if (!setting.key.starts_with(prefix)) continue;
      const toml::node* node = table.get(known.emplace_back(setting.key.substr(prefix.size())));
      if (node == nullptr) continue;
      const std::vector<std::string> values = values_for(setting, *node);
      try {
        setting.apply(job_, values);
      } catch (const InputError& error) {
        file_.fail(*node, fmt::format("{}: {}", setting.key, error.what()));
      }
    }
    file_.require_known_keys(table, known);
  }

  void read_regions(const toml::table& regions) {
    file_.require_known_keys(regions, {kRegionNames.begin(), kRegionNames.end()});
    for (size_t region = 0; region < kRegionNames.size(); ++region) {
      const toml::node* node = regions.get(kRegionNames[region]);
      if (node == nullptr) continue;
      for (const std::string& selector : strings(*node, kRegionNames[region])) {
        file_.at(*node, [&] { return Selector::parse(selector); });
        job_.crawl.parse.regions.push_back({static_cast<Region>(region), selector});
      }
    }
  }

  void read_labels(const toml::table& table, std::vector<LabelDefinition>& labels) const {
    for (const auto& entry : table) {
      const std::string name(entry.first.str());
      const std::string test = file_.string(entry.second, "the test of a label");
      labels.push_back(file_.at(entry.second, [&] { return label_definition(name, test); }));
      labels.back().is_from_job = true;
    }
  }

  void read_tree(const toml::table& table) {
    for (const auto& entry : table) {
      const std::string pattern(entry.first.str());
      if (entry.second.is_table())
        file_.fail(entry.second,
                   R"(a pattern of [tree] goes in quotes, as in "/posts/**" = "/blog/")");
      const std::string parent = file_.string(entry.second, "the parent in [tree]");
      for (const std::string& url : {pattern, parent}) {
        if (!url.starts_with('/') && origin_of(url).empty() &&
            (url == parent || !url.starts_with('*')))
          file_.fail(entry.second,
                     fmt::format("'{}' must be a URL, or a path that starts with '/'", url));
      }
      job_.tree.push_back({pattern, parent});
    }
  }

  TomlFile file_;
  std::filesystem::path folder_;
  Job job_;
};

}  // namespace

Job parse_job(std::string_view text, const std::string& path) {
  return JobReader(text, path).read();
}

Job read_job_file(const std::string& path) {
  return parse_job(read_text_file(path, kLargestTomlFile), path);
}

LabelDefinition label_definition(const std::string& name, const std::string& test) {
  if (trim(name).empty() || name.starts_with('['))
    throw InputError("'{}' cannot be the name of a label", name);
  if (contains(built_in_names(), name))
    throw InputError("'{}' is a built-in label, and cannot be replaced", name);
  parse_checked_test(test);
  return {name, test};
}

}  // namespace sitepath
