// One running browser, spoken to by the DevTools protocol. Nothing here waits: a command is sent,
// and its handler is called from a later poll(). A session is the protocol's name for a connection
// to one page, frame or worker; the browser itself has the session "".
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "base/stopwatch.h"
#include "crawler/render/browser_process.h"
#include "crawler/render/message_pipe.h"

namespace sitepath {

class DevTools {
 public:
  using Message = nlohmann::json;
  // The result is null if the command has failed.
  using ResultHandler = std::function<void(const Message& result)>;
  using EventHandler = std::function<void(const std::string& session, const std::string& method,
                                          const Message& parameters)>;

  // `on_news` is called from another thread when poll() has something to do.
  DevTools(const std::string& program, Confinement confinement, std::function<void()> on_news);

  // A handler may be called after whoever gave it is gone, and must be ready for that.
  void call(const std::string& session, std::string_view method, Message parameters,
            ResultHandler handler = {});

  void poll(const EventHandler& on_event);

  // Whether it has ever answered.
  bool has_started() const { return signs_ > 0; }
  // Whether it has ended, or has been silent for too long.
  bool is_lost() const;
  // It is asked for one twice a second. While this grows, a page that is silent is itself to blame.
  uint64_t signs_of_life() const { return signs_; }
  // Why it is lost.
  std::string complaint() const;

 private:
  void ask_for_sign_of_life();

  BrowserProcess process_;
  MessagePipe pipe_;
  int64_t last_id_ = 0;
  std::map<int64_t, ResultHandler> handlers_;
  uint64_t signs_ = 0;
  bool is_closed_ = false;
  bool awaits_sign_ = false;
  Stopwatch since_asked_;
};

// The member of an object. It is null if there is none, or if `object` is no object.
const DevTools::Message& member_of(const DevTools::Message& object, const char* name);
// "" and 0 if the member is missing or of another type.
std::string text_in(const DevTools::Message& object, const char* name);
int64_t number_in(const DevTools::Message& object, const char* name);

}  // namespace sitepath
