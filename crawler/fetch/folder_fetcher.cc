#include "crawler/fetch/folder_fetcher.h"

#include <algorithm>

#include "base/error.h"
#include "base/file.h"
#include "crawler/address_shape.h"
#include "graph/percent.h"
#include "graph/url.h"
#include "html/parse/media_type.h"

namespace sitepath {
namespace {

namespace fs = std::filesystem;

Response serve_file(const Request& request, const fs::path& name, const fs::path& real) {
  Response response{.status = 200, .content_type = type_of_file(name)};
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

FolderFetcher::FolderFetcher(FolderFiles files, std::string base_url)
    : files_(std::move(files)), base_url_(std::move(base_url)) {
  std::map<int, std::vector<std::string>> by_depth;
  for (const FolderFiles::Page& page : files_.pages()) {
    const std::string& url = pages_.emplace_back(url_of(page.path));
    by_depth[page.depth].push_back(url);
    if (!page.is_link) plain_pages_.emplace(url, page.path);
    if (url.ends_with("/index.htm") &&
        page.path == files_.index_in(fs::path(page.path).parent_path()))
      htm_indexes_.emplace_back(directory_of(url));
  }
  roots_ = files_.inside(files_.index_in(".")) ? std::vector{base_url_} : by_depth.begin()->second;
  constexpr size_t kLargestRulesFile = 10'000'000;
  if (const std::optional<fs::path> rules = files_.inside("_redirects");
      rules && fs::is_regular_file(*rules))
    redirects_ = RedirectRules(read_text_file(*rules, kLargestRulesFile));
  std::ranges::sort(pages_);
  std::ranges::sort(roots_);
  std::ranges::sort(htm_indexes_);
}

std::string FolderFetcher::url_of(const std::string& relative) const {
  return base_url_ + percent_encode(relative, std::string(kPathSet) + "%\\");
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
  if (!url.starts_with(base_url_) && origin_of(url) != origin_of(base_url_)) {
    if (!is_file_on_twin_origin(url)) return url;
    url.replace(0, origin_of(url).size(), origin_of(base_url_));
  }
  // Most links are written as their page is named.
  if (plain_pages_.contains(url) && url.find("/index.") == std::string::npos) return url;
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
  const bool is_index = relative.stem() == "index" && relative == files_.index_in(directory);
  std::string name = url_of(is_index ? directory : relative);
  return name == url || files_.inside(relative) ? name : url;
}

bool FolderFetcher::has_file_for(std::string_view relative_url) const {
  const std::string path = "./" + percent_decode(relative_url.substr(0, relative_url.find('?')));
  if (path.find('\0') != std::string::npos) return false;
  const std::optional<fs::path> real = files_.inside(path);
  return (real && fs::is_regular_file(*real)) || files_.inside(files_.index_in(path)) ||
         files_.inside(path + ".html");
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
  if (const auto known = plain_pages_.find(address); known != plain_pages_.end()) {
    Response response = serve_file(request, known->second, files_.top() / known->second);
    // Otherwise the file has gone since the walk, or cannot be read.
    if (response.status == 200) return response;
  }
  const std::optional<std::string> written = relative_path(address);
  if (!written)
    return {.failure = Response::Failure::kAbsent, .message = "it is not in the folder"};
  if (written->find('\0') != std::string::npos) return {.status = 404};
  fs::path relative = "./" + *written;
  if (address.ends_with('/')) relative = files_.index_in(relative);
  const std::optional<fs::path> real = files_.inside(relative);
  if (real && fs::is_regular_file(*real)) return serve_file(request, relative, *real);
  // Static hosts serve about.html for /about.
  if (!address.ends_with('/') && files_.inside(relative.string() + ".html"))
    return {.status = 301, .location = address + ".html"};
  if (real && fs::is_directory(*real) && !address.ends_with('/'))
    return {.status = 301, .location = address + "/"};
  // Packaged manuals link to shared scripts in this way. Whether a host follows such a link is not
  // known, so the asset is neither broken nor sound.
  std::error_code ignored;
  if (!real && request.wanted != Request::Wanted::kPage &&
      written->find("..") == std::string::npos && fs::exists(files_.top() / relative, ignored))
    return {.failure = Response::Failure::kAbsent,
            .message = "a symbolic link leads out of the folder"};
  return {.status = 404};
}

}  // namespace sitepath
