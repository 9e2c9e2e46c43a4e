// For tests that render the pages of a server on loopback.
#pragma once

#include <fmt/core.h>

#include "tests/support/audit_test.h"

namespace sitepath {

class RenderTest : public AuditTest {
 protected:
  // A page that is empty until its script has run. The script can await, and can call show(html).
  static std::string scripted(const std::string& script, const std::string& head = "") {
    return "<!doctype html><title>App</title>" + head +
           "<main></main><script type=module>const show = (html) => "
           "document.querySelector('main').insertAdjacentHTML('beforeend', html);" +
           script + "</script>";
  }
  static Reply program(const std::string& source) {
    return {.body = source, .type = "text/javascript"};
  }
  static Reply text(const std::string& body) { return {.body = body, .type = "text/plain"}; }

  // One document, whose router shows /content/ROUTE.txt. Each route has words of its own before its
  // HTML.
  void serve_routes(const std::map<std::string, std::string>& routes) {
    server.page("/",
                "<!doctype html><link rel=stylesheet href=/app.css><main></main><script "
                "src=/app.js></script>");
    server.on("/app.css", Reply{.body = "main { color: green }", .type = "text/css"});
    server.on("/app.js", program(R"js(
      const name = location.hash.replace(/^#!?\/?/, '') || 'home';
      fetch('/content/sidebar-of-all.txt');
      fetch(`/content/${name}.txt`).then(async (answer) => {
        document.title = name;
        document.querySelector('main').innerHTML = answer.ok ? await answer.text() : 'Nichts da';
      });)js"));
    for (const auto& [name, html] : routes)
      server.on("/content/" + name + ".txt", text("<p>" + prose(name) + "</p>" + html));
  }

  Lines found_by(const std::string& word) const {
    return query("select p where p matches \"" + word + "\"");
  }
};

}  // namespace sitepath
