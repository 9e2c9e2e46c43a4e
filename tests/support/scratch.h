// A folder that lasts as long as a test, and the public test data.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "base/file.h"

namespace sitepath {

using Lines = std::vector<std::string>;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::UnorderedElementsAre;

class Scratch {
 public:
  const std::string& folder() const { return folder_.path(); }
  std::string path(std::string_view name) const { return folder() + "/" + std::string(name); }
  // Makes the folders on the way, and returns the path.
  std::string write(std::string_view name, std::string_view content) const;
  std::string read(std::string_view name) const;

 private:
  TemporaryFolder folder_;
};

// Skips its tests unless SITEPATH_CONFORMANCE names the folder of public test data.
class Conformance : public testing::Test {
 protected:
  void SetUp() override;
  static std::string path(std::string_view name);
  static std::string read(std::string_view name);
};

// The message of the exception that `work` throws, or "nothing thrown".
template <class Exception, class Work>
std::string message_of(const Work& work) {
  try {
    work();
  } catch (const Exception& error) {
    return error.what();
  }
  return "nothing thrown";
}

std::string repeated(std::string_view text, size_t times);

}  // namespace sitepath
