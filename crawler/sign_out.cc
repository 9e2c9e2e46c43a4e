#include "crawler/sign_out.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/cue_words.h"
#include "base/unicode.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

bool is_sign_out_word(std::string_view text) {
  constexpr size_t kLongest = 30;
  if (text.size() > kLongest) return false;
  std::string word = fold_case(text);
  std::erase_if(word, [](char c) { return is_ascii(c) && !is_alphanumeric(c); });
  return is_cue(Cue::kSignOut, word);
}

}  // namespace

bool is_sign_out_address(std::string_view url) {
  const std::string address = percent_decode(path_and_query_of(url));
  return std::ranges::any_of(tokens(address, "/?&;=.:"), is_sign_out_word);
}

bool is_sign_out_text(std::string_view text) {
  // "Log out (ann)" names the user too.
  return is_sign_out_word(text.substr(0, text.find('(')));
}

}  // namespace sitepath
