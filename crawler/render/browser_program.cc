#include "crawler/render/browser_program.h"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "base/ascii.h"

namespace sitepath {
namespace {

// "" if it names no program. A name without a '/' is looked for on the PATH, as a shell does.
std::string path_of_program(const std::string& name) {
  const auto is_program = [](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
  };
  if (name.find('/') != std::string::npos) return is_program(name) ? name : "";
  const char* folders = std::getenv("PATH");
  for (const std::string_view folder : tokens(folders == nullptr ? "" : folders, ":")) {
    if (std::string path = std::string(folder) + "/" + name; is_program(path)) return path;
  }
  return "";
}

}  // namespace

std::string usual_browser() {
  for (const char* name :
       {"chromium", "chromium-headless-shell", "chromium-browser", "google-chrome"}) {
    if (std::string path = path_of_program(name); !path.empty()) return path;
  }
  return "";
}

std::string find_browser(const std::string& given) {
  std::string path = given.empty() ? usual_browser() : path_of_program(given);
  if (!path.empty()) return path;
  throw InputError(
      "--render needs Chromium, and there is {}. Install the package chromium (sudo apt install "
      "chromium), or name the program with --browser",
      given.empty() ? "none on the PATH" : "no program '" + given + "'");
}

}  // namespace sitepath
