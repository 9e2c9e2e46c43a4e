#include "base/pattern.h"

#include <re2/re2.h>

#include <algorithm>

#include "base/bounds.h"
#include "base/error.h"

namespace sitepath {

Pattern Pattern::glob(std::string_view glob, bool segmented) {
  const std::string_view prefix = glob.substr(0, glob.find('*'));
  const std::string_view rest = glob.substr(prefix.size());
  Pattern pattern;
  if (rest != "**" && (segmented || rest != "*")) {
    std::string expression = "(?s)^";
    while (!glob.empty()) {
      const size_t literal = std::min(glob.find('*'), glob.size());
      const size_t end = std::min(glob.find_first_not_of('*', literal), glob.size());
      expression += RE2::QuoteMeta({glob.data(), literal});
      if (end > literal) expression += segmented && end == literal + 1 ? "[^/]*" : ".*";
      glob.remove_prefix(end);
    }
    pattern = regex(expression + "$");
  }
  pattern.prefix_ = prefix;
  return pattern;
}

Pattern Pattern::regex(std::string_view expression, bool ignore_case) {
  RE2::Options options(RE2::Quiet);
  options.set_case_sensitive(!ignore_case);
  Pattern pattern;
  check_time();  // Compiling one expression can take milliseconds.
  const NoRefusals inside_re2;
  pattern.regex_ = std::make_shared<RE2>(std::string(expression), options);
  if (!pattern.regex_->ok()) throw InputError("bad pattern: {}", pattern.regex_->error());
  return pattern;
}

bool Pattern::matches(std::string_view text) const {
  if (!text.starts_with(prefix_)) return false;
  if (!regex_) return true;
  note_work(1 + text.size());
  bool found = false;
  {
    const NoRefusals inside_re2;
    found = RE2::PartialMatch({text.data(), text.size()}, *regex_);
  }
  // RE2 builds its automaton as it goes, and the caller may not allocate again for a long time.
  check_memory();
  return found;
}

}  // namespace sitepath
