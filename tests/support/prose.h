// Text for the pages of tests, which is as different from page to page as real articles are.
#pragma once

#include <random>
#include <string>

namespace sitepath {

// Sixty words that depend only on `key`.
inline std::string prose(const std::string& key) {
  std::seed_seq seed(key.begin(), key.end());
  std::mt19937 random(seed);
  std::string text;
  for (int word = 0; word < 60; ++word) {
    for (int syllable = 0; syllable < 2; ++syllable)
      text += {"bdfklmnprst"[random() % 11], "aeiou"[random() % 5]};
    text += ' ';
  }
  return text;
}

// A page with a title and a paragraph of its own.
inline std::string article(const std::string& key) {
  return "<!doctype html><title>" + prose(key).substr(0, 14) + "</title><p>" + prose(key) + "</p>";
}

}  // namespace sitepath
