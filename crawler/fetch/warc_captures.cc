#include "crawler/fetch/warc_captures.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/ascii.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

std::string sortable_date(std::string_view date) { return std::string(trim(date, "Z")); }

std::vector<std::string> record_ids(const HeaderFields& fields) {
  std::vector<std::string> ids = fields.all("warc-concurrent-to");
  ids.push_back(fields.first("warc-record-id"));
  std::erase(ids, "");
  return ids;
}

// A part of a body, a refusal of the method, or a capture that broke off says little of the page.
bool is_whole_answer(const Response& response) {
  return response.status != 206 && response.status != 304 && response.status != 405 &&
         response.status != 416 && response.failure == Response::Failure::kNone;
}

}  // namespace

std::string capture_key(std::string_view url) {
  return std::string(origin_of(url)) + with_normal_escapes(path_and_query_of(url), "[]");
}

void WarcCaptures::add_request(const HeaderFields& fields, const std::string& url,
                               std::string_view method) {
  const bool is_get = method == "GET" || method.empty();
  for (const std::string& id : record_ids(fields)) is_get_by_id_[id] = is_get;
  last_request_ = {url, is_get};
}

void WarcCaptures::add(const HeaderFields& fields, Capture capture) {
  Entry entry{.capture = std::move(capture),
              .date = sortable_date(fields.first("warc-date")),
              .ids = record_ids(fields),
              .is_revisit = fields.first("warc-type") == "revisit"};
  if (const auto request = std::exchange(last_request_, std::nullopt);
      request && request->first == entry.capture.url)
    entry.is_get = request->second;
  const std::string key = capture_key(entry.capture.url);
  const std::string digest = to_lower(fields.first("warc-payload-digest"));
  if (entry.is_revisit) {
    const std::optional<Url> named =
        parse_url(trim(fields.first("warc-refers-to-target-uri"), "<>"));
    const std::string original = named ? capture_key(named->page()) : key;
    entry.original_keys = {fields.first("warc-refers-to"), digest,
                           original + " " + sortable_date(fields.first("warc-refers-to-date"))};
    // "Not modified" may name no original, and then means the last capture of the same URL.
    if (digest.empty() || entry.capture.response.status == 304)
      entry.original_keys.push_back(original);
  } else if (is_whole_answer(entry.capture.response)) {
    for (const std::string& name :
         {fields.first("warc-record-id"), digest, key + " " + entry.date, key}) {
      if (name.empty()) continue;
      const auto [known, is_new] = originals_.try_emplace(name, entries_.size());
      if (!is_new && entries_[known->second].date <= entry.date) known->second = entries_.size();
    }
  }
  entries_.push_back(std::move(entry));
}

bool WarcCaptures::answers_get(const Entry& entry) const {
  for (const std::string& id : entry.ids) {
    if (const auto found = is_get_by_id_.find(id); found != is_get_by_id_.end())
      return found->second;
  }
  return entry.is_get.value_or(true);
}

bool WarcCaptures::complete_revisit(Entry& revisit) const {
  Response& response = revisit.capture.response;
  const bool has_own_header = response.status != 0 && response.status != 304;
  for (const std::string& name : revisit.original_keys) {
    const auto found = originals_.find(name);
    if (found == originals_.end()) continue;
    const Capture& original = entries_[found->second].capture;
    if (!has_own_header) response = original.response;
    if (response.content_type.empty()) response.content_type = original.response.content_type;
    revisit.capture.payload = original.payload;
    return true;
  }
  // A redirect or an error says all that we need in its header, and so does an image.
  const bool may_be_page =
      response.content_type.empty() || response.content_type.find("html") != std::string::npos;
  if (has_own_header && (response.status / 100 != 2 || !may_be_page)) return true;
  response = {.failure = Response::Failure::kAbsent,
              .message = "the archive holds only a revisit record for it, and not the original"};
  return false;
}

WarcCaptures::Choice WarcCaptures::choose() {
  std::vector<size_t> by_date(entries_.size());
  std::iota(by_date.begin(), by_date.end(), 0);
  std::stable_sort(by_date.begin(), by_date.end(),
                   [&](size_t a, size_t b) { return entries_[a].date < entries_[b].date; });
  Choice choice;
  std::vector<bool> lacks_original;
  std::unordered_map<std::string, size_t> places;
  for (const size_t index : by_date) {
    Entry& entry = entries_[index];
    if (!answers_get(entry) || (!entry.is_revisit && entry.capture.response.status == 304))
      continue;
    const bool is_complete = !entry.is_revisit || complete_revisit(entry);
    const auto [place, is_new] =
        places.try_emplace(capture_key(entry.capture.url), choice.captures.size());
    if (is_new) {
      choice.captures.push_back(entry.capture);
      lacks_original.push_back(false);
    }
    Capture& chosen = choice.captures[place->second];
    if (is_whole_answer(entry.capture.response) || !is_whole_answer(chosen.response))
      chosen = entry.capture;
    lacks_original[place->second] = !is_complete;
  }
  for (size_t i = 0; i < lacks_original.size(); ++i) {
    if (lacks_original[i]) choice.without_original.push_back(choice.captures[i].url);
  }
  return choice;
}

}  // namespace sitepath
