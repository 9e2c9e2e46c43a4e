#include "audit/settings.h"

#include <fmt/core.h>

#include "base/sorted.h"
#include "base/toml_file.h"
#include "base/wording.h"
#include "query/parser.h"

namespace sitepath {
namespace {

class AuditTableReader {
 public:
  AuditTableReader(const TomlFile& file, const std::vector<CheckRule>& checks) : file_(file) {
    for (const AuditRule& rule : kAuditRules) rules_.emplace_back(rule.name);
    for (const CheckRule& check : checks) rules_.push_back(check.name);
  }

  void read_severities(const toml::table& table, AuditSettings& settings) const {
    for (const auto& [key, node] : table) {
      const std::string rule(key.str());
      require_rule(node, rule);
      const std::string name = file_.string(node, "a severity");
      if (std::ranges::count(kSeverityNames, name, &Named<Severity>::name) == 0)
        file_.fail(node,
                   fmt::format(R"(a severity is "error", "warning" or "off", and not '{}')", name));
      settings.severities[rule] = value_in(kSeverityNames, name);
    }
  }

  IgnoredFindings read_ignored(const toml::table& table) const {
    file_.require_known_keys(table, {"rule", "page", "target", "reason"});
    const auto text = [&](std::string_view key) {
      return table.contains(key) ? file_.string(*table.get(key), key) : "";
    };
    IgnoredFindings ignored{text("rule"), text("page"), text("target")};
    if (!ignored.rule.empty()) require_rule(*table.get("rule"), ignored.rule);
    if (ignored.rule.empty() && ignored.page.empty() && ignored.target.empty())
      file_.fail(table, "this would ignore every finding; give it a rule, a page or a target");
    return ignored;
  }

 private:
  void require_rule(const toml::node& at, const std::string& rule) const {
    if (!contains(rules_, rule))
      file_.fail(at, fmt::format("the audit has no rule '{}'{}", rule, suggestion(rule, rules_)));
  }

  const TomlFile& file_;
  std::vector<std::string> rules_;
};

CheckRule read_check(const TomlFile& file, const toml::table& check) {
  file.require_known_keys(check, {"name", "query"});
  const toml::node& node = file.required(check, "query");
  const std::string query = file.string(node, "query");
  file.at(node, [&] { return parse_query(query); });
  return {check.contains("name") ? file.string(*check.get("name"), "name") : query, query};
}

}  // namespace

AuditSettings read_audit_settings(const TomlFile& file) {
  AuditSettings settings;
  if (const toml::node* checks = file.root().get("check")) {
    for (const toml::node& check : file.array(*checks, "check, written [[check]],"))
      settings.checks.push_back(read_check(file, file.table(check, "a check")));
  }
  const toml::node* audit = file.root().get("audit");
  if (audit == nullptr) return settings;

  const toml::table& table = file.table(*audit, "audit");
  file.require_known_keys(table, {"severity", "ignore"});
  const AuditTableReader reader(file, settings.checks);
  if (const toml::node* severities = table.get("severity"))
    reader.read_severities(file.table(*severities, "severity"), settings);
  if (const toml::node* ignored = table.get("ignore")) {
    for (const toml::node& item : file.array(*ignored, "ignore"))
      settings.ignored.push_back(reader.read_ignored(file.table(item, "each item of ignore")));
  }
  return settings;
}

}  // namespace sitepath
