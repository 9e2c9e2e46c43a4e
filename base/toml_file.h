// Reading TOML, with errors that name the file and the line.
#pragma once

#include <toml++/toml.h>

#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace sitepath {

constexpr size_t kLargestTomlFile = 10'000'000;

class TomlFile {
 public:
  TomlFile(std::string_view text, std::string name);

  const toml::table& root() const { return root_; }

  [[noreturn]] void fail(const toml::node& at, std::string_view message) const;

  // Runs `work`, and puts the node's place before any InputError that it throws.
  template <class Work>
  auto at(const toml::node& node, const Work& work) const {
    try {
      return work();
    } catch (const InputError& error) {
      fail(node, error.what());
    }
  }

  void require_known_keys(const toml::table& table, const std::vector<std::string>& known) const;
  std::string string(const toml::node& node, std::string_view what) const;
  const toml::table& table(const toml::node& node, std::string_view what) const;
  const toml::array& array(const toml::node& node, std::string_view what) const;
  const toml::node& required(const toml::table& table, std::string_view key) const;

 private:
  std::string name_;
  toml::table root_;
};

}  // namespace sitepath
