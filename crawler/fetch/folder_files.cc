#include "crawler/fetch/folder_files.h"

#include <algorithm>
#include <map>

#include "base/ascii.h"
#include "base/error.h"
#include "html/parse/media_type.h"

namespace sitepath {
namespace {

namespace fs = std::filesystem;

// Static hosts show this file for an address that they do not have, so nothing is meant to link to
// it.
bool is_error_page(const fs::path& file) {
  return file.stem() == "404" || (file.stem() == "index" && file.parent_path() == "404");
}

}  // namespace

std::string type_of_file(const fs::path& file) {
  static const std::map<std::string, std::string> types = {{"", ""},
                                                           {".html", "text/html"},
                                                           {".htm", "text/html"},
                                                           {".xhtml", "application/xhtml+xml"},
                                                           {".txt", "text/plain"},
                                                           {".css", "text/css"},
                                                           {".js", "text/javascript"},
                                                           {".json", "application/json"},
                                                           {".xml", "application/xml"},
                                                           {".pdf", "application/pdf"},
                                                           {".zip", "application/zip"},
                                                           {".png", "image/png"},
                                                           {".jpg", "image/jpeg"},
                                                           {".jpeg", "image/jpeg"},
                                                           {".gif", "image/gif"},
                                                           {".svg", "image/svg+xml"},
                                                           {".webp", "image/webp"},
                                                           {".avif", "image/avif"},
                                                           {".ico", "image/x-icon"},
                                                           {".mjs", "text/javascript"},
                                                           {".wasm", "application/wasm"},
                                                           {".md", "text/markdown"},
                                                           {".woff", "font/woff"},
                                                           {".woff2", "font/woff2"},
                                                           {".ttf", "font/ttf"},
                                                           {".otf", "font/otf"},
                                                           {".mp3", "audio/mpeg"},
                                                           {".mp4", "video/mp4"},
                                                           {".webm", "video/webm"}};
  const auto found = types.find(to_lower(file.extension().string()));
  return found == types.end() ? "application/octet-stream" : found->second;
}

bool has_page_extension(const fs::path& file) { return is_html_type(type_of_file(file)); }

FolderFiles::FolderFiles(const std::string& folder) {
  try {
    top_ = fs::canonical(folder);
    for (fs::recursive_directory_iterator
             entry(top_, fs::directory_options::skip_permission_denied),
         end;
         entry != end; ++entry) {
      const fs::path name = entry->path().filename();
      if (name.native().starts_with('.')) entry.disable_recursion_pending();
      std::error_code ignored;  // A link may go round in a loop.
      if (!has_page_extension(name) || !entry->is_regular_file(ignored)) continue;
      std::string path(
          trim(std::string_view(entry->path().native()).substr(top_.native().size()), "/"));
      // The walk follows no link to a directory, so only a link to a file can lead outside.
      if (entry->is_symlink() && !inside(path)) continue;
      if (!is_error_page(path))
        pages_.push_back({std::move(path), entry.depth(), entry->is_symlink()});
    }
  } catch (const fs::filesystem_error& error) {
    throw InputError("cannot read the folder {}: {}", folder, error.code().message());
  }
  if (pages_.empty()) throw InputError("the folder {} holds no HTML files", folder);
}

std::optional<fs::path> FolderFiles::inside(const fs::path& relative) const {
  const fs::path whole = top_ / relative;
  std::error_code error;
  const fs::file_status status = fs::symlink_status(whole, error);
  if (!fs::exists(status)) return std::nullopt;
  // Resolving a path looks at each of its parts, so for a plain file that is done once for its
  // directory.
  fs::path real;
  if (fs::is_regular_file(status)) {
    const auto [directory, is_new] = real_directories_.try_emplace(whole.parent_path().native());
    if (is_new) directory->second = fs::canonical(directory->first, error).native();
    real = fs::path(directory->second) / whole.filename();
  } else {
    real = fs::canonical(whole, error);
  }
  if (error || std::ranges::mismatch(top_, real).in1 != top_.end()) return std::nullopt;
  return real;
}

fs::path FolderFiles::index_in(const fs::path& directory) const {
  const bool has_only_htm = !inside(directory / "index.html") && inside(directory / "index.htm");
  return directory / (has_only_htm ? "index.htm" : "index.html");
}

}  // namespace sitepath
