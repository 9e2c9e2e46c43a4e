// Serves a folder of files as a static host would at `base_url`, with its `_redirects`. It reads
// nothing outside the folder, whether by ".." or by a symbolic link.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>

#include "crawler/fetch/folder_files.h"
#include "crawler/fetch/redirect_rules.h"
#include "crawler/fetch/stored_fetcher.h"

namespace sitepath {

class FolderFetcher : public StoredFetcher {
 public:
  // `base_url` ends in '/'. The root is index.html, or else every page nearest the top.
  FolderFetcher(FolderFiles files, std::string base_url);

  // Whether a link to the URL would find a file, without a rule of `_redirects`.
  bool has_file_for(std::string_view relative_url) const;

  std::string url_of(const std::string& relative) const;

  // Sorted. The URLs of the directories whose page is index.htm, and not index.html.
  const std::vector<std::string>& htm_indexes() const { return htm_indexes_; }

  // One file is one page, however a link escapes its name and whatever query it adds. The index of
  // a directory is named by the directory, and a file on a twin origin by the base URL.
  std::string name_of(std::string url) override;

  // From each address that has been rewritten so far to the URL of its file.
  const std::map<std::string, std::string>& rewrites() const { return rewrites_; }

 private:
  // The path under the folder that a URL names; nothing if it is not under the base URL.
  std::optional<std::string> relative_path(std::string_view url) const;
  bool is_file_on_twin_origin(std::string_view url) const;
  std::string find_name(const std::string& url) const;
  Response answer(const Request& request) override;
  Response answer_from_files(const Request& request, const std::string& address) const;

  FolderFiles files_;
  std::string base_url_;
  RedirectRules redirects_;
  std::map<std::string, std::string> rewrites_;
  std::vector<std::string> htm_indexes_;
  // From the URL of each page that is no symbolic link to its path. These need no look at the disk.
  std::unordered_map<std::string, std::string> plain_pages_;
  std::unordered_map<std::string, std::string> names_;  // What name_of() has worked out.
};

}  // namespace sitepath
