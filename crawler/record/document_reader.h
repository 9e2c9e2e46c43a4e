// Reads the parts of a stored document again, for code that does no input or output of its own.
#pragma once

#include <functional>
#include <string>

#include "html/outline.h"
#include "html/references.h"

namespace sitepath {

struct DocumentReader {
  std::function<Outline(uint32_t document)> outline;
  std::function<PageReferences(uint32_t document)> references;
  std::function<std::string(uint32_t document)> ids;
};

}  // namespace sitepath
