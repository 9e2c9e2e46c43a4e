#include "html/parse/gumbo_repairs.h"

#include <array>
#include <cstddef>
#include <cstring>
#include <string>

#include "base/ascii.h"
#include "base/interner.h"

namespace sitepath {

namespace {

Interner unknown_names;
bool is_tokenizing = false;

// These two close an open <p>, and are closed by their end tags, like any block. gumbo predates
// them, so they borrow the numbers of two rare blocks that it knows.
constexpr GumboTag kTagForSearch = GUMBO_TAG_DIR;
constexpr GumboTag kTagForDialog = GUMBO_TAG_HGROUP;

}  // namespace

void reset_gumbo_repairs() { unknown_names = Interner(); }

std::optional<GumboTag> true_tag(const GumboElement& element) {
  // C++ may not load a number from outside an enumeration as one of its values.
  unsigned number = 0;
  static_assert(sizeof number == sizeof element.tag);
  std::memcpy(&number, &element.tag, sizeof number);
  if (number >= GUMBO_TAG_UNKNOWN || number == kTagForSearch || number == kTagForDialog)
    return std::nullopt;
  return element.tag;
}

// The linker chooses these names. Tags pass as plain numbers, since some lie outside the
// enumeration.
extern "C" {

unsigned __real_gumbo_tagn_enum(const char* name, unsigned length);
const char* __real_gumbo_normalized_tagname(unsigned tag);
bool __real_gumbo_lex(void* parser, void* token);

// gumbo gives every name that it does not know one number, and matches end tags by number. So
// </site-menu> would close an <svg-icon> inside it, and leave the menu open to the end of the page.
// Here each such name gets its own number past gumbo's last, which gumbo takes for an ordinary
// element.
unsigned __wrap_gumbo_tagn_enum(const char* name, unsigned length) {
  const unsigned tag = __real_gumbo_tagn_enum(name, length);
  // The standard has dropped its special rules for <isindex> and <menuitem>.
  if (tag != GUMBO_TAG_UNKNOWN && tag != GUMBO_TAG_ISINDEX && tag != GUMBO_TAG_MENUITEM) return tag;
  const std::string lower = to_lower({name, length});
  if (lower == "search") return kTagForSearch;
  if (lower == "dialog") return kTagForDialog;
  return GUMBO_TAG_LAST + 1 + unknown_names.intern(lower);
}

// gumbo looks up the names of tags for a log that it never writes, and would abort on such a
// number.
const char* __wrap_gumbo_normalized_tagname(unsigned tag) {
  return tag > GUMBO_TAG_LAST ? "" : __real_gumbo_normalized_tagname(tag);
}

bool __wrap_gumbo_lex(void* parser, void* token) {
  is_tokenizing = true;
  const bool result = __real_gumbo_lex(parser, token);
  is_tokenizing = false;
  return result;
}

// We keep no errors, as each of the tree builder's copies the stack of open elements. But a
// tokenizer that is given no record to fill also skips clearing its buffer, so the name of a
// repeated attribute would run into that of the next. It gets a record that nobody reads.
void* __wrap_gumbo_add_error(void*) {
  alignas(std::max_align_t) static std::array<std::byte, 512> scrap;
  return is_tokenizing ? scrap.data() : nullptr;
}

}  // extern "C"

}  // namespace sitepath
