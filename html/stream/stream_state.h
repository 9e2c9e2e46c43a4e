// What the rules of the insertion modes share while one page is read.
#pragma once

#include <optional>

#include "html/stream/open_elements.h"
#include "html/stream/tokenizer.h"

namespace sitepath {

struct StreamState {
  Tokenizer tokens;
  OpenElements open;
  // Whether the doctype asks for the quirks of old browsers. Nothing if that is not known.
  std::optional<bool> has_quirks = true;
  bool has_begun = false;      // There has been a token after which a doctype no longer counts.
  bool is_after_head = false;  // The head has had its end tag.
  bool has_form = false;       // A form has begun and not had its end tag, though it may be closed.
};

}  // namespace sitepath
