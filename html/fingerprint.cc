#include "html/fingerprint.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "base/ascii.h"
#include "base/byte_runs.h"
#include "base/compression.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kSampledPairs = 48;
constexpr size_t kSampledPhrases = 16;
constexpr uint64_t kScrambler = 0x9E3779B97F4A7C15;  // An odd number with no pattern in its bits.

// The finaliser of SplitMix64, which spreads every bit of its input over all of its output.
uint64_t mixed(uint64_t value) {
  value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
  value = (value ^ value >> 27) * 0x94D049BB133111EB;
  return value ^ value >> 31;
}

void add_to_sample(uint32_t value, size_t most, std::vector<uint32_t>& sample) {
  // A sample is so short that a walk is faster than a binary search, whose turns cannot be
  // foreseen.
  const auto place = std::ranges::find_if(sample, [value](uint32_t kept) { return kept >= value; });
  if (place != sample.end() && *place == value) return;
  sample.insert(place, value);
  if (sample.size() > most) sample.pop_back();
}

// Keeps the smallest distinct values. Once it is full, nearly every value fails this test. The high
// half of the product depends on every bit of the hash.
inline void offer_to_sample(uint64_t hash, size_t most, std::vector<uint32_t>& sample) {
  const auto value = static_cast<uint32_t>(hash * kScrambler >> 32);
  if (sample.size() < most || value < sample.back()) add_to_sample(value, most, sample);
}

// Drops the value of each parameter in an address that the text shows, since a session's id in it
// would make every answer differ. So "/a?sid=12&x=3 and" becomes "/a?sid=&x= and". The result lies
// in `kept` if anything may have been dropped.
std::string_view without_parameter_values(std::string_view text, std::string& kept) {
  kept.clear();
  for (size_t equals = 0; (equals = text.find('=')) != std::string_view::npos;) {
    size_t name = equals;
    while (name > 0 && (is_alphanumeric(text[name - 1]) || text[name - 1] == '_')) --name;
    const bool is_parameter =
        name > 0 && name < equals &&
        std::string_view("?&;").find(text[name - 1]) != std::string_view::npos;
    kept += text.substr(0, equals + 1);
    text.remove_prefix(is_parameter ? std::min(text.find_first_of(" \n&;?", equals), text.size())
                                    : equals + 1);
  }
  return kept.empty() ? text : kept.append(text);
}

// A hash of the token from `begin` to `end`, in which ASCII capitals count as small letters. It
// reads eight bytes at a time, so most tokens take one step.
uint64_t hash_of_token(std::string_view text, size_t begin, size_t end) {
  // This bit makes a capital small, and digits have it already.
  const uint64_t small = is_ascii(text[begin]) ? 0x2020202020202020 : 0;
  uint64_t hash = 0;
  for (size_t at = begin; at < end; at += 8) {
    uint64_t eight = 0;
    if (at + 8 <= text.size()) {
      std::memcpy(&eight, &text[at], 8);
    } else {
      std::memcpy(&eight, &text[at], end - at);
    }
    const uint64_t own_bytes = ~uint64_t{0} >> 8 * (8 - std::min<size_t>(end - at, 8));
    hash = (hash ^ ((eight | small) & own_bytes)) * kScrambler;
    hash ^= hash >> 32;
  }
  return hash;
}

// A token is a run of ASCII letters and digits, as "utf8" is, or a run of bytes beyond ASCII. This
// is cruder than base/words.h, and much faster.
//
// A phrase never spans two lines, so a list of things that were all seen elsewhere has none that is
// new, in whatever order it is.
void sample_text(std::string_view text, bool is_content, Fingerprint& print) {
  std::array<uint64_t, 4> run{};
  size_t run_length = 0;
  uint64_t previous = 0;
  const auto offer_run = [&] {
    offer_to_sample(((run[0] * 31 + run[1]) * 31 + run[2]) * 31 + run[3], kSampledPhrases,
                    print.phrases);
  };
  const auto end_line = [&] {
    if (run_length > 0 && run_length < run.size()) offer_run();
    run = {};
    run_length = 0;
  };
  const auto visit = [&](size_t begin, size_t end) {
    if (text[begin] == '\n') return end_line();
    const uint64_t hash = hash_of_token(text, begin, end);
    run = {run[1], run[2], run[3], is_digit(text[begin]) ? 1 : hash};
    if (++run_length >= run.size()) offer_run();
    if (!is_content) return;
    offer_to_sample(previous * 31 + hash, kSampledPairs, print.pairs);
    previous = hash;
    ++print.words;
  };
  for_each_run(
      text, visit, [](char c) { return is_alphanumeric(c); }, [](char c) { return !is_ascii(c); },
      [](char c) { return c == '\n'; });
  end_line();
}

// Folds into a hash the words of a text, but for those that hold a digit or are too long to be
// anything but an id.
uint64_t with_wording(uint64_t hash, std::string_view text) {
  constexpr size_t kShortestId = 20;
  std::string kept;
  kept.reserve(text.size());
  size_t copied = 0;
  size_t next_digit = first_where(text, 0, [](char c) { return is_digit(c); });
  const auto visit = [&](size_t begin, size_t end) {
    if (end - begin < kShortestId && next_digit >= end) return;
    if (next_digit < end) next_digit = first_where(text, end, [](char c) { return is_digit(c); });
    kept.append(text, copied, begin - copied);
    copied = end;
  };
  for_each_run(text, visit,
               [](char c) { return is_alphanumeric(c) != ((c == '-') != (c == '_')); });
  return mixed(hash + hash_bytes(kept.append(text, copied)));
}

// The path of a file as it is written from whichever directory and host, without ";jsessionid=".
std::string_view bare_path(std::string_view address) {
  address.remove_prefix(origin_of(address).size());
  address.remove_prefix(std::min(address.find_first_not_of("./"), address.size()));
  return address.substr(0, address.find_first_of("?;#"));
}

// The text without the longest form of the address that it has as a whole word.
std::string without_address(std::string_view text, std::string_view url) {
  const std::string path = percent_decode(path_of(url));
  const std::string_view inner = trim(path, "/");
  const std::string target = percent_decode(path_and_query_of(url));
  for (const std::string_view form :
       {url, path_and_query_of(url), std::string_view(target), path_of(url), std::string_view(path),
        inner, inner.substr(inner.rfind('/') + 1)}) {
    std::string rest;
    size_t copied = 0;
    for (size_t at = 0; form.size() > 1 && (at = text.find(form, at)) != std::string_view::npos;
         at += form.size()) {
      const size_t end = at + form.size();
      if ((at > 0 && is_alphanumeric(text[at - 1])) ||
          (end < text.size() && is_alphanumeric(text[end])))
        continue;
      rest += text.substr(copied, at - copied);
      copied = end;
    }
    if (copied > 0) return rest.append(text.substr(copied));
  }
  return std::string(text);
}

// Of the smallest hashes of both pages together, the share that both have estimates the share of
// all pairs that both have.
double shared_share(const std::vector<uint32_t>& a, const std::vector<uint32_t>& b) {
  size_t either = 0;
  size_t both = 0;
  for (size_t i = 0, j = 0; either < kSampledPairs && (i < a.size() || j < b.size()); ++either) {
    const bool takes_a = j == b.size() || (i < a.size() && a[i] <= b[j]);
    const bool takes_b = i == a.size() || (j < b.size() && b[j] <= a[i]);
    both += takes_a && takes_b ? 1 : 0;
    i += takes_a ? 1 : 0;
    j += takes_b ? 1 : 0;
  }
  return either == 0 ? 0 : static_cast<double>(both) / static_cast<double>(either);
}

}  // namespace

Fingerprint fingerprint_of(const MainContent& content) {
  Fingerprint print;
  std::string text_buffer;
  std::string buffer;
  const std::string_view text = without_parameter_values(trim(content.text), text_buffer);
  sample_text(text, true, print);
  sample_text(content.title, false, print);
  sample_text(content.heading, false, print);
  if (!content.heading.empty())
    print.heading = hash_bytes(without_parameter_values(content.heading, buffer)) | 1;
  for (const std::string_view part : {content.title, content.heading, text})
    print.wording = with_wording(print.wording, part);
  uint64_t media = 0;
  for (const auto& [address, description] : content.media) {
    const std::string_view path = bare_path(address);
    // A script such as /image.php?id=7 tells its files apart by the query alone.
    const std::string_view query = address.substr(std::min(address.find('?'), address.size()));
    for (const std::string_view part : {path, query, description})
      media = mixed(media + hash_bytes(part));
    print.wording = with_wording(print.wording + hash_bytes(path), description);
    sample_text(path.substr(path.rfind('/') + 1), false, print);
    sample_text(description, false, print);
  }
  for (const std::string_view link : content.link_texts)
    print.links += mixed(hash_bytes(without_parameter_values(link, buffer)));
  print.links += media;
  print.content = mixed(hash_bytes(text) + media) | 1;
  return print;
}

uint64_t gist_of(const MainContent& content, const Fingerprint& print, std::string_view url) {
  // A page that only says that it is missing is short, so the long ones need no second look.
  constexpr size_t kLongestApology = 4000;
  if (content.text.size() > kLongestApology) return print.wording + print.links;
  uint64_t gist = 0;
  for (const std::string_view part : {content.title, content.heading, content.text})
    gist = with_wording(gist, without_address(part, url));
  return gist + print.links;
}

Likeness likeness_of(const Fingerprint& a, const Fingerprint& b, bool have_same_title) {
  // "Leave a reply to Ann. Cancel reply" for "Leave a reply" changes half a dozen pairs.
  constexpr double kMostChangedPairs = 20;
  if (a.content == 0 || b.content == 0) return Likeness::kDifferent;
  // A version for printing may lack the frame, and with it a heading that stands there.
  if (a.heading != b.heading && a.heading != 0 && b.heading != 0) return Likeness::kDifferent;
  if (a.content == b.content)
    return have_same_title || a.words >= kFewestWordsWithoutTitle ? Likeness::kSame
                                                                  : Likeness::kDifferent;
  if (!have_same_title || a.heading != b.heading || a.links != b.links) return Likeness::kDifferent;
  const double share = shared_share(a.pairs, b.pairs);
  const bool is_near = share >= 0.9 || (share >= 0.7 && (1 - share) * std::max(a.words, b.words) <=
                                                            kMostChangedPairs);
  return is_near ? Likeness::kNearlySame : Likeness::kDifferent;
}

}  // namespace sitepath
