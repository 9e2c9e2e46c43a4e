#include "tests/support/scratch.h"

#include <cstdlib>
#include <filesystem>

#include "base/file.h"

namespace sitepath {
namespace {

constexpr size_t kAnySize = 1'000'000'000;

}  // namespace

std::string Scratch::write(std::string_view name, std::string_view content) const {
  std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
  write_file(path(name), content);
  return path(name);
}

std::string Scratch::read(std::string_view name) const { return read_file(path(name), kAnySize); }

void Conformance::SetUp() {
  if (std::getenv("SITEPATH_CONFORMANCE") == nullptr)
    GTEST_SKIP() << "SITEPATH_CONFORMANCE is not set";
}

std::string Conformance::path(std::string_view name) {
  return std::getenv("SITEPATH_CONFORMANCE") + ("/" + std::string(name));
}
std::string Conformance::read(std::string_view name) { return read_file(path(name), kAnySize); }

std::string repeated(std::string_view text, size_t times) {
  std::string all;
  for (size_t i = 0; i < times; ++i) all += text;
  return all;
}

}  // namespace sitepath
