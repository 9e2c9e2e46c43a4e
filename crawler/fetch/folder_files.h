// The files of a folder that is read as a site. Nothing outside the folder is ever given, whatever
// its symbolic links say.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace sitepath {

class FolderFiles {
 public:
  struct Page {
    std::string path;  // Under the folder.
    int depth;
    bool is_link;
  };

  // Walks the folder. Throws InputError if it cannot be read or has no pages.
  explicit FolderFiles(const std::string& folder);

  // Its real path.
  const std::filesystem::path& top() const { return top_; }
  // The HTML files, but for those in hidden directories and the page for unknown addresses.
  const std::vector<Page>& pages() const { return pages_; }

  // The real path, if it exists and lies inside the folder.
  std::optional<std::filesystem::path> inside(const std::filesystem::path& relative) const;
  std::filesystem::path index_in(const std::filesystem::path& directory) const;

 private:
  std::filesystem::path top_;
  std::vector<Page> pages_;
  mutable std::unordered_map<std::string, std::string> real_directories_;
};

// The media type that a static host sends for a file. It is empty without an extension, so that the
// content decides.
std::string type_of_file(const std::filesystem::path& file);

bool has_page_extension(const std::filesystem::path& file);

}  // namespace sitepath
