#include "crawler/html/fingerprint.h"

#include <algorithm>
#include <array>

#include "base/ascii.h"
#include "base/compression.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kSampledPairs = 48;
constexpr size_t kSampledPhrases = 16;

// The finaliser of SplitMix64, which spreads every bit of its input over all of its output.
uint64_t mixed(uint64_t value) {
  value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
  value = (value ^ value >> 27) * 0x94D049BB133111EB;
  return value ^ value >> 31;
}

void add_to_sample(uint32_t value, size_t most, std::vector<uint32_t>& sample) {
  const auto place = std::lower_bound(sample.begin(), sample.end(), value);
  if (place != sample.end() && *place == value) return;
  sample.insert(place, value);
  if (sample.size() > most) sample.pop_back();
}

// Keeps the smallest distinct values. Once it is full, nearly every value fails this test.
inline void offer_to_sample(uint64_t hash, size_t most, std::vector<uint32_t>& sample) {
  const auto value = static_cast<uint32_t>(mixed(hash));
  if (sample.size() < most || value < sample.back()) add_to_sample(value, most, sample);
}

// Drops the value of each parameter in an address that the text shows, since a session's id in it
// would make every answer differ. So "/a?sid=12&x=3 and" becomes "/a?sid=&x= and".
std::string without_parameter_values(std::string_view text) {
  std::string kept;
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
  return kept.append(text);
}

// Calls visit(hash, is_number) for each word of a line. Digits that go on from a letter belong to
// its word, as in "utf8". This is cruder than base/words.h, and much faster.
template <class Visit>
void for_each_token(std::string_view line, const Visit& visit) {
  static constexpr ByteSet kBeyondAscii([](char c) { return !is_ascii(c); });
  for (size_t i = 0; i < line.size();) {
    const char first = line[i];
    const ByteSet& is_in_token = is_ascii(first) ? kAlphanumerics : kBeyondAscii;
    if (!is_in_token(first)) {
      ++i;
      continue;
    }
    // This bit makes a capital small, and digits have it already.
    const uint8_t small = is_ascii(first) ? 'a' - 'A' : 0;
    uint64_t hash = 0;
    for (; i < line.size() && is_in_token(line[i]); ++i)
      hash = (hash ^ (static_cast<uint8_t>(line[i]) | small)) * 0x100000001B3;
    visit(hash, is_digit(first));
  }
}

// A phrase never spans two blocks, so a list of things that were all seen elsewhere has none that
// is new, in whatever order it is.
void sample_line(std::string_view line, bool is_content, uint64_t& previous, Fingerprint& print) {
  std::array<uint64_t, 4> run{};
  const auto offer_run = [&] {
    offer_to_sample(((run[0] * 31 + run[1]) * 31 + run[2]) * 31 + run[3], kSampledPhrases,
                    print.phrases);
  };
  size_t count = 0;
  for_each_token(line, [&](uint64_t hash, bool is_number) {
    run = {run[1], run[2], run[3], is_number ? 1 : hash};
    if (++count >= run.size()) offer_run();
    if (!is_content) return;
    offer_to_sample(previous * 31 + hash, kSampledPairs, print.pairs);
    previous = hash;
    ++print.words;
  });
  if (count > 0 && count < run.size()) offer_run();
}

// Folds into a hash the words of a text, but for those that hold a digit or are too long to be
// anything but an id.
uint64_t with_wording(uint64_t hash, std::string_view text) {
  constexpr size_t kShortestId = 20;
  static constexpr ByteSet kInWord(
      [](char c) { return is_alphanumeric(c) || c == '-' || c == '_'; });
  const auto with_byte = [](uint64_t before, char c) {
    return (before ^ static_cast<uint8_t>(c)) * 0x100000001B3;
  };
  for (size_t i = 0; i < text.size();) {
    const size_t start = i;
    uint64_t longer = hash;
    bool has_digit = false;
    for (; i < text.size() && kInWord(text[i]); ++i) {
      has_digit |= is_digit(text[i]);
      longer = with_byte(longer, text[i]);
    }
    if (!has_digit && i - start < kShortestId) hash = longer;
    if (i < text.size()) hash = with_byte(hash, text[i++]);
  }
  return mixed(hash + 1);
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
  const std::string text = without_parameter_values(trim(content.text));
  uint64_t previous = 0;
  for (const std::string_view line : split(text, '\n')) sample_line(line, true, previous, print);
  sample_line(content.title, false, previous, print);
  sample_line(content.heading, false, previous, print);
  if (!content.heading.empty())
    print.heading = hash_bytes(without_parameter_values(content.heading)) | 1;
  for (const std::string_view part : {content.title, content.heading, std::string_view(text)})
    print.wording = with_wording(print.wording, part);
  uint64_t media = 0;
  for (const auto& [address, description] : content.media) {
    const std::string_view path = bare_path(address);
    // A script such as /image.php?id=7 tells its files apart by the query alone.
    const std::string_view query = address.substr(std::min(address.find('?'), address.size()));
    for (const std::string_view part : {path, query, description})
      media = mixed(media + hash_bytes(part));
    print.wording = with_wording(print.wording + hash_bytes(path), description);
    sample_line(path.substr(path.rfind('/') + 1), false, previous, print);
    sample_line(description, false, previous, print);
  }
  for (const std::string_view link : content.link_texts)
    print.links += mixed(hash_bytes(without_parameter_values(link)));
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
