#include "cli/job_flags.h"

#include "base/ascii.h"
#include "base/error.h"
#include "base/sorted.h"
#include "pipeline/job_file.h"

namespace sitepath {

Option JobFlags::config_option() {
  return text_option("--config", "FILE", "A job file; flags override it", config_);
}

std::vector<Option> JobFlags::setting_options(const std::vector<std::string>& keys) {
  std::vector<Option> options;
  for (const Setting& setting : job_settings()) {
    if (setting.flag.empty() || !(keys.empty() || contains(keys, setting.key))) continue;
    const bool is_list = setting.kind == Setting::Kind::kList;
    options.push_back({setting.flag, setting.value_name, setting.help,
                       [this, &setting, is_list](const std::string& value) {
                         if (!is_list) given_.erase(&setting);
                         given_[&setting].push_back(setting.kind == Setting::Kind::kSwitch ? "true"
                                                                                           : value);
                       },
                       false, is_list});
  }
  return options;
}

Option JobFlags::limit_option() {
  const auto set = [this](const std::string& text) {
    std::vector<std::string> names;
    for (const Setting& setting : job_settings()) {
      if (!setting.key.starts_with("limits.")) continue;
      const std::string& name = names.emplace_back(setting.key.substr(setting.key.find('.') + 1));
      if (!text.starts_with(name + "=")) continue;
      given_[&setting] = {text.substr(name.size() + 1)};
      return;
    }
    throw InputError("expected NAME=VALUE, where NAME is one of {}", join(names, ", "));
  };
  return {"--limit", "NAME=VALUE", "Change a limit, such as body_bytes=100MB", set, false, true};
}

Job JobFlags::job(const Context& context) const {
  Job job = config_.empty() ? Job() : read_job_file(config_);
  for (const auto& [setting, values] : given_) {
    try {
      setting->apply(job, values);
    } catch (const InputError& error) {
      throw InputError("{}: {}", setting->flag.empty() ? setting->key : setting->flag,
                       error.what());
    }
  }
  if (context.db) job.db = *context.db;
  return job;
}

}  // namespace sitepath
