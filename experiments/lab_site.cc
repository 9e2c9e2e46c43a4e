#include <fmt/core.h>

#include <filesystem>
#include <random>

#include "base/ascii.h"
#include "base/built_in.h"
#include "base/file.h"
#include "experiments/experiments.h"
#include "graph/store/format.h"
#include "pipeline/crawling.h"
#include "pipeline/job_file.h"
#include "pipeline/publishing.h"

namespace sitepath {
namespace {

namespace fs = std::filesystem;

// The site is a tree of areas, such as a department's or a person's. Inside an area pages form a
// tree too, and link up and across at random. Only the link into an area carries a label.
class LabSite {
 public:
  LabSite() {
    const Area home = area("", "Research", 60);
    for (const char* topic : {"News", "Policies", "Library"}) child(home, "General", topic, 900);
    for (int i = 1; i <= 4; ++i) {
      const Area lab = child(home, "Lab", std::to_string(i), 60);
      staff(lab);
      for (const char* kind : {"Software", "Software", "Software", "Math", "Math"})
        staff(child(lab, kind, std::to_string(pages_.size()), 30));
      child(lab, "Admin", i == 1 ? "Systems" : std::to_string(i), 120);
    }
  }

  void write(const fs::path& folder) const {
    for (const Page& page : pages_) {
      fs::create_directories((folder / page.path).parent_path());
      write_file(
          folder / page.path,
          fmt::format(
              "<!doctype html>\n<title>{0}</title>\n<h1>{0}</h1>\n<p>{1}</p>\n<ul>\n{2}</ul>\n",
              page.title, page.text, page.links));
    }
  }

 private:
  struct Page {
    std::string path;
    std::string title;
    std::string text;
    std::string links;
  };
  struct Area {
    std::string folder;
    size_t first;
    size_t size;
  };

  size_t below(size_t count) { return random_() % count; }
  size_t any_page(const Area& area) { return area.first + below(area.size); }

  void link(size_t from, size_t to, std::string_view text) {
    pages_[from].links += fmt::format("<li><a href=\"/{}\">{}</a>\n", pages_[to].path, text);
  }

  // One page in fifty mentions security, and one in ten some project, wherever it lies.
  std::string prose() {
    static const std::vector<std::string_view> words = tokens(
        "report meeting draft result method system network speech theory data budget travel "
        "visitor "
        "seminar paper tool release schedule review model");
    std::string text;
    for (int i = 0; i < 40; ++i) text.append(words[below(words.size())]).append(" ");
    if (below(50) == 0) text += "security ";
    if (below(10) == 0) text += fmt::format("project{}", below(96));
    return text;
  }

  Area area(const std::string& folder, const std::string& title, size_t size) {
    Area made{folder, pages_.size(), size};
    pages_.push_back({folder + "index.html", title, prose()});
    for (size_t i = 1; i < size; ++i) {
      const size_t parent = made.first + below(i);
      pages_.push_back(
          {fmt::format("{}page{}.html", folder, i), fmt::format("Page {}", i), prose()});
      link(parent, made.first + i, "More");
      link(made.first + i, parent, "Up");
    }
    for (size_t i = 0; i < size * 10 / 3; ++i) {
      const size_t from = any_page(made);
      link(from, any_page(made), "See also");
    }
    return made;
  }

  Area child(const Area& parent, const std::string& kind, const std::string& name, size_t size) {
    const std::string title = kind + ": " + name;
    Area made = area(to_lower(fmt::format("{}{}-{}/", parent.folder, kind, name)), title, size);
    link(any_page(parent), made.first, title);
    return made;
  }

  // Units also take part in each other's projects, so extents overlap, as they do in the paper.
  void staff(const Area& unit) {
    for (int i = 0; i < 15; ++i)
      child(unit, "Person", std::to_string(pages_.size()), 1 + below(16));
    for (int i = 0; i < 4; ++i)
      projects_.push_back(
          child(unit, "Project", fmt::format("project{}", projects_.size()), 1 + below(36)).first);
    const size_t shared = projects_[below(projects_.size())];
    link(any_page(unit), shared, pages_[shared].title);
  }

  std::mt19937 random_{1998};
  std::vector<Page> pages_;
  std::vector<size_t> projects_;
};

}  // namespace

Site crawl_lab_site(const std::string& folder) {
  LabSite().write(folder + "/lab");
  Job job = parse_job(embedded_file("configs/experiments/lab.toml"), folder + "/lab.toml");
  run_crawl(job);
  define(job.db, SchemaDefinition{
                     .name = "written",
                     .written = std::string(embedded_file("configs/experiments/lab-schema.toml"))});
  return load_site(open_for_reading(job.db));
}

}  // namespace sitepath
