#include "crawler/fetch/folder_fetcher.h"

#include <algorithm>
#include <map>

#include "base/ascii.h"
#include "base/error.h"
#include "base/file.h"
#include "crawler/explore/address_shape.h"
#include "crawler/html/media_type.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

namespace fs = std::filesystem;

// Empty without an extension, so that the content decides.
std::string type_of(const fs::path& file) {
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

// Static hosts show this file for an address that they do not have, so nothing is meant to link to
// it.
bool is_error_page(const fs::path& file) {
  return file.stem() == "404" || (file.stem() == "index" && file.parent_path() == "404");
}

Response serve_file(const Request& request, const fs::path& name, const fs::path& real) {
  Response response{.status = 200, .content_type = type_of(name)};
  try {
    const bool is_wanted =
        request.wanted == Request::Wanted::kFile || request.wanted == Request::Wanted::kResource ||
        (request.wants_body() && is_html_type(response.content_type)) ||
        is_page(request.url, response.content_type, read_file(real, kSniffedBytes));
    if (is_wanted) response.body = read_file(real, request.most_bytes + 1);
    std::error_code unknown;
    const bool is_whole = is_wanted && response.body->size() <= request.most_bytes;
    if (const uint64_t size = is_whole ? response.body->size() : fs::file_size(real, unknown);
        !unknown)
      response.length = size;
  } catch (const InputError&) {
    return {.status = 403};
  }
  return response;
}

}  // namespace

bool has_page_extension(const fs::path& file) { return is_html_type(type_of(file)); }

FolderFetcher::FolderFetcher(const std::string& folder, std::string base_url)
    : base_url_(std::move(base_url)) {
  std::map<int, std::vector<std::string>> by_depth;
  try {
    folder_ = fs::canonical(folder);
    for (fs::recursive_directory_iterator
             entry(folder_, fs::directory_options::skip_permission_denied),
         end;
         entry != end; ++entry) {
      const fs::path name = entry->path().filename();
      if (name.native().starts_with('.')) entry.disable_recursion_pending();
      if (!has_page_extension(name) || !entry->is_regular_file()) continue;
      const fs::path relative =
          trim(std::string_view(entry->path().native()).substr(folder_.native().size()), "/");
      // The walk follows no link to a directory, so only a link to a file can lead outside.
      if (entry->is_symlink() && !inside(relative)) continue;
      if (is_error_page(relative)) continue;
      if (relative.filename() == "index.htm" && relative == index_in(relative.parent_path()))
        htm_indexes_.emplace_back(directory_of(url_of(relative)));
      by_depth[entry.depth()].push_back(pages_.emplace_back(url_of(relative)));
    }
  } catch (const fs::filesystem_error& error) {
    throw InputError("cannot read the folder {}: {}", folder, error.code().message());
  }
  if (pages_.empty()) throw InputError("the folder {} holds no HTML files", folder);
  roots_ = inside(index_in(".")) ? std::vector{base_url_} : by_depth.begin()->second;
  constexpr size_t kLargestRulesFile = 10'000'000;
  if (const std::optional<fs::path> rules = inside("_redirects");
      rules && fs::is_regular_file(*rules))
    redirects_ = RedirectRules(read_text_file(*rules, kLargestRulesFile));
  std::ranges::sort(pages_);
  std::ranges::sort(roots_);
  std::ranges::sort(htm_indexes_);
}

std::string FolderFetcher::url_of(const fs::path& relative) const {
  return base_url_ + percent_encode(relative.string(), std::string(kPathSet) + "%\\");
}

std::optional<fs::path> FolderFetcher::inside(const fs::path& relative) const {
  const fs::path whole = folder_ / relative;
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
  if (error || std::ranges::mismatch(folder_, real).in1 != folder_.end()) return std::nullopt;
  return real;
}

fs::path FolderFetcher::index_in(const fs::path& directory) const {
  const bool has_only_htm = !inside(directory / "index.html") && inside(directory / "index.htm");
  return directory / (has_only_htm ? "index.htm" : "index.html");
}

std::optional<std::string> FolderFetcher::relative_path(std::string_view url) const {
  const std::string path = percent_decode(path_of(url));
  const std::string base = percent_decode(path_of(base_url_));
  if (origin_of(url) != origin_of(base_url_) || !path.starts_with(base)) return std::nullopt;
  return path.substr(base.size());
}

// Static hosts forward http to https, and a name with "www." to the one without or the reverse.
// Another server on localhost is no twin, since no site is deployed there.
bool FolderFetcher::is_file_on_twin_origin(std::string_view url) const {
  if (host_of(base_url_) == "localhost" || !are_twin_origins(origin_of(url), origin_of(base_url_)))
    return false;
  const std::string_view directory = path_of(base_url_);
  return path_of(url).starts_with(directory) && has_file_for(path_of(url).substr(directory.size()));
}

std::string FolderFetcher::name_of(std::string url) {
  if (origin_of(url) != origin_of(base_url_)) {
    if (!is_file_on_twin_origin(url)) return url;
    url.replace(0, origin_of(url).size(), origin_of(base_url_));
  }
  const auto [entry, is_new] = names_.try_emplace(std::move(url));
  if (is_new) entry->second = find_name(entry->first);
  return entry->second;
}

std::string FolderFetcher::find_name(const std::string& url) const {
  const std::optional<std::string> written = relative_path(url);
  if (!written || written->find('\0') != std::string::npos) return url;
  fs::path relative = fs::path("./" + *written).lexically_normal();
  if (*relative.begin() == "..") return url;
  if (relative == ".") relative.clear();
  const fs::path directory = relative.parent_path() / "";
  const bool is_index = relative.stem() == "index" && relative == index_in(directory);
  std::string name = url_of(is_index ? directory : relative);
  // Most links are written as the page is named, and those need no look at the disk.
  return name == url || inside(relative) ? name : url;
}

bool FolderFetcher::has_file_for(std::string_view relative_url) const {
  const std::string path = "./" + percent_decode(relative_url.substr(0, relative_url.find('?')));
  if (path.find('\0') != std::string::npos) return false;
  const std::optional<fs::path> real = inside(path);
  return (real && fs::is_regular_file(*real)) || inside(index_in(path)) || inside(path + ".html");
}

Response FolderFetcher::answer(const Request& request) {
  const auto address_of = [](const std::string& url) { return url.substr(0, url.find('?')); };
  Response response = answer_from_files(request, address_of(request.url));
  const std::string_view prefix = path_of(base_url_).substr(0, path_of(base_url_).size() - 1);
  const std::optional<RedirectRules::Outcome> rule =
      redirects_.match(request.url, prefix, response.status != 404 && response.status != 0);
  if (!rule) return response;
  if (rule->status / 100 == 3) return {.status = rule->status, .location = rule->target};
  if (rule->status != 200) return {.status = rule->status};
  const std::optional<Url> base = parse_url(request.url);
  const std::optional<Url> served = parse_url(rule->target, base ? &*base : nullptr);
  if (!served || origin_of(served->page()) != origin_of(base_url_))
    return {.failure = Response::Failure::kAbsent,
            .message = "_redirects has another server answer for it"};
  std::string file = address_of(served->page());
  response = answer_from_files(request, file);
  if (response.status == 301) {
    file = response.location;
    response = answer_from_files(request, file);
  }
  if (response.status == 200) rewrites_[address_of(request.url)] = file;
  // The file is now at two addresses. This makes them one page, which a link to either reaches.
  // But its scripts can make another page of it for each address.
  if (response.status == 200 && !request.browser) response.canonical = name_of(file);
  return response;
}

Response FolderFetcher::answer_from_files(const Request& request,
                                          const std::string& address) const {
  const std::optional<std::string> written = relative_path(address);
  if (!written)
    return {.failure = Response::Failure::kAbsent, .message = "it is not in the folder"};
  if (written->find('\0') != std::string::npos) return {.status = 404};
  fs::path relative = "./" + *written;
  if (address.ends_with('/')) relative = index_in(relative);
  const std::optional<fs::path> real = inside(relative);
  if (real && fs::is_regular_file(*real)) return serve_file(request, relative, *real);
  // Static hosts serve about.html for /about.
  if (!address.ends_with('/') && inside(relative.string() + ".html"))
    return {.status = 301, .location = address + ".html"};
  if (real && fs::is_directory(*real) && !address.ends_with('/'))
    return {.status = 301, .location = address + "/"};
  // Packaged manuals link to shared scripts in this way. Whether a host follows such a link is not
  // known, so the asset is neither broken nor sound.
  std::error_code ignored;
  if (!real && request.wanted != Request::Wanted::kPage &&
      written->find("..") == std::string::npos && fs::exists(folder_ / relative, ignored))
    return {.failure = Response::Failure::kAbsent,
            .message = "a symbolic link leads out of the folder"};
  return {.status = 404};
}

}  // namespace sitepath
