#include "crawler/render/devtools.h"

#include <nlohmann/json.hpp>
#include <utility>

namespace sitepath {
namespace {

constexpr double kSecondsBetweenSigns = 0.5;
constexpr double kLongestSilence = 15;
constexpr double kLongestStart = 60;

}  // namespace

DevTools::DevTools(const std::string& program, Confinement confinement,
                   std::function<void()> on_news)
    : process_(program, confinement), pipe_(process_.socket(), std::move(on_news)) {
  ask_for_sign_of_life();
}

void DevTools::call(const std::string& session, std::string_view method, Message parameters,
                    ResultHandler handler) {
  Message command{{"id", ++last_id_}, {"method", method}};
  if (!parameters.is_null()) command["params"] = std::move(parameters);
  if (!session.empty()) command["sessionId"] = session;
  if (handler) handlers_[last_id_] = std::move(handler);
  pipe_.send(command.dump(-1, ' ', false, Message::error_handler_t::replace));
}

void DevTools::ask_for_sign_of_life() {
  awaits_sign_ = true;
  since_asked_ = Stopwatch();
  call("", "Browser.getVersion", {}, [this](const Message&) {
    ++signs_;
    awaits_sign_ = false;
  });
}

void DevTools::poll(const EventHandler& on_event) {
  const MessagePipe::News news = pipe_.take();
  is_closed_ = news.is_closed;
  for (const std::string& text : news.messages) {
    if (text.starts_with(R"({"method":"Runtime.consoleAPICalled")")) continue;
    // A page can put half a surrogate pair into an event, which is then no JSON, and is passed
    // over.
    const Message message = Message::parse(text, nullptr, false);
    if (const std::string method = text_in(message, "method"); !method.empty()) {
      on_event(text_in(message, "sessionId"), method, member_of(message, "params"));
    } else if (const auto handler = handlers_.extract(number_in(message, "id"))) {
      handler.mapped()(member_of(message, "result"));
    }
  }
  if (!awaits_sign_ && since_asked_.seconds() > kSecondsBetweenSigns) ask_for_sign_of_life();
}

bool DevTools::is_lost() const {
  return is_closed_ || (awaits_sign_ &&
                        since_asked_.seconds() > (has_started() ? kLongestSilence : kLongestStart));
}

std::string DevTools::complaint() const {
  if (!is_closed_) return "it does not answer";
  const std::string said = process_.complaint();
  return said.empty() ? "it has ended" : "it has ended, saying: " + said;
}

const DevTools::Message& member_of(const DevTools::Message& object, const char* name) {
  static const DevTools::Message null;
  const auto found = object.find(name);
  return found == object.end() ? null : *found;
}

std::string text_in(const DevTools::Message& object, const char* name) {
  const DevTools::Message& member = member_of(object, name);
  return member.is_string() ? member.get<std::string>() : "";
}

int64_t number_in(const DevTools::Message& object, const char* name) {
  const DevTools::Message& member = member_of(object, name);
  return member.is_number_integer() ? member.get<int64_t>() : 0;
}

}  // namespace sitepath
