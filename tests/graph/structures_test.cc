// Stored structures and records must be able to gain members.
#include "graph/store/structures.h"

#include <numeric>

#include "crawler/visit.h"
#include "graph/adjacency.h"
#include "graph/store/format.h"
#include "html/outline.h"
#include "tests/support/scratch.h"

namespace sitepath {
namespace {

struct Narrow {
  std::string name;
  Column<uint32_t> numbers;

  static void columns(auto& self, auto& member) {
    member("name", self.name);
    member("numbers", self.numbers);
  }
};

// Narrow with two members more, one of which comes first.
struct Wide {
  Column<uint16_t> added;
  int level = 7;
  std::string name;
  Column<uint32_t> numbers;

  static void columns(auto& self, auto& member) {
    member("added", self.added);
    member("level", self.level);
    member("name", self.name);
    member("numbers", self.numbers);
  }
};

struct Resized {
  Column<uint64_t> numbers;

  static void columns(auto& self, auto& member) { member("numbers", self.numbers); }
};

class Structures : public testing::Test {
 protected:
  Structures() { std::iota(many.begin(), many.end(), 0); }

  template <class T>
  void save(const T& structure) {
    StructureWriter structures(*writer.database(), 1);
    structures.add(StructureKind::kView, "only", structure);
    structures.finish();
  }
  template <class T>
  T load() {
    return load_structures<T>(writer.database(), 1, StructureKind::kView).at(0);
  }
  int64_t chunks(const std::string& measure) {
    return writer.database()->integer("SELECT " + measure + " FROM chunks");
  }

  Scratch scratch;
  Writer writer{scratch.path("site.db"), Writer::IfMissing::kCreate};
  std::vector<uint32_t> many = std::vector<uint32_t>(40'000);
};

TEST_F(Structures, AMemberThatWasNotStoredHasItsDefault) {
  save(Narrow{"old", Column(many)});
  const auto wide = load<Wide>();
  EXPECT_EQ(wide.name, "old");
  EXPECT_EQ(wide.numbers.copy(), many);
  EXPECT_TRUE(wide.added.empty());
  EXPECT_EQ(wide.level, 7);
}

TEST_F(Structures, AMemberThatIsNotKnownIsPassedBy) {
  save(Wide{Column(std::vector<uint16_t>(50'000, 3)), 1, "new", Column(many)});
  EXPECT_EQ(load<Narrow>().numbers.copy(), many);
}

TEST_F(Structures, AColumnWithAnotherItemSizeIsRefused) {
  save(Narrow{"old", Column(many)});
  EXPECT_THAT(message_of<InputError>([&] { load<Resized>(); }),
              HasSubstr("the items of 'numbers' have 4 bytes, not 8"));
}

TEST_F(Structures, SavingAgainWritesOnlyNewColumnsAndFreesTheOld) {
  save(Wide{Column(std::vector<uint16_t>(50'000, 3)), 1, "new", Column(many)});
  const auto chunks_for = [](size_t bytes) {
    return static_cast<int64_t>(bytes / ColumnBytes::kChunkSize + 1);
  };
  const int64_t kept = chunks_for(4 * many.size());
  EXPECT_EQ(chunks("count(*)"), kept + chunks_for(100'000));
  auto wide = load<Wide>();
  wide.added = Column(std::vector<uint16_t>(10'000, 4));
  save(wide);
  EXPECT_EQ(chunks("count(*)"), kept + chunks_for(20'000));
  EXPECT_EQ(chunks("max(id)"), kept + chunks_for(100'000) + chunks_for(20'000));
  EXPECT_EQ(load<Wide>().numbers.copy(), many);
  EXPECT_EQ(load<Wide>().added[9999], 4);
}

struct Growing {
  std::string first;
  int second = 5;

  static auto fields(auto& self) { return std::tuple(std::tie(self.first), since<2>(self.second)); }
};

TEST(Records, AnEarlierVersionLeavesLaterMembersAtTheirDefaults) {
  const std::vector<Growing> records{{"a", 1}, {"b", 2}};
  EXPECT_EQ(decode<std::vector<Growing>>(encode(records)).at(1).second, 2);
  const auto old = decode<std::vector<Growing>>(encode(records, 1), 1);
  EXPECT_EQ(old.at(1).first, "b");
  EXPECT_EQ(old.at(1).second, 5);
  EXPECT_THAT(message_of<InputError>([] { decode<Growing>("", kRecordVersion + 1); }),
              HasSubstr("newer version"));
}

TEST(Records, ADigestChangesOnlyOnceALaterMemberIsUsed) {
  EXPECT_EQ(encode_in_earliest_version(Growing{"a"}), "\1a");
  EXPECT_EQ(encode_in_earliest_version(Growing{"a", 6}), "\1a\6");
}

// Each member of an empty record takes one byte. If this fails, a member was added without
// since<>().
TEST(Records, KeepTheMembersOfTheirReleasedVersions) {
  EXPECT_EQ(encode(Visit(), 1).size(), 19);
  EXPECT_EQ(encode(Outline(), 1).size(), 8);
  EXPECT_EQ(encode(Outline::Link(), 1).size(), 3);
  EXPECT_EQ(encode(PageText(), 1).size(), 2);
}

TEST(Columns, RefuseMoreEntriesThanTheirOffsetsCanReach) {
  // It claims a size, and has no items to copy.
  struct HugeRow : std::string_view {
    static size_t size() { return (size_t{1} << 32) - 1; }
  };
  ListsBuilder<char> builder;
  builder.add(std::string_view("a"));
  EXPECT_THAT(message_of<Unfinished>([&] { builder.add(HugeRow()); }),
              HasSubstr("more than 4,294,967,295 entries"));
  const auto zero = [](size_t) { return 0; };
  EXPECT_THAT(
      message_of<Unfinished>([&] { group_into_lists<int>(1, size_t{1} << 32, zero, zero); }),
      HasSubstr("too large"));
}

TEST(StoredColumn, IsReadWhereItIsTouchedAndWholeOnceMuchOfItIs) {
  constexpr size_t kSize = 100 * ColumnBytes::kChunkSize;
  size_t loaded = 0;
  const Column<char> column(std::make_shared<ColumnBytes>(
      kSize, ColumnBytes::Home(), [&](size_t begin, std::span<char> bytes) {
        loaded += bytes.size();
        for (char& byte : bytes) byte = static_cast<char>(begin++ % 101);
      }));
  for (size_t chunk = 0; chunk < 100; ++chunk) {
    const size_t at = chunk * 37 % 100 * ColumnBytes::kChunkSize + 5;
    EXPECT_EQ(column[at], at % 101);
    if (chunk < 20) {
      EXPECT_EQ(loaded, (chunk + 1) * ColumnBytes::kChunkSize);
    } else if (chunk > 30) {
      EXPECT_EQ(loaded, kSize + kSize / 4);
    }
  }
}

TEST(StoredColumn, ASliceAcrossChunksStaysValidWhenMoreIsRead) {
  constexpr size_t kChunk = ColumnBytes::kChunkSize;
  const Column<char> column(std::make_shared<ColumnBytes>(
      100 * kChunk, ColumnBytes::Home(), [](size_t begin, std::span<char> bytes) {
        for (char& byte : bytes) byte = static_cast<char>(begin++ / kChunk);
      }));
  const char& early = column[kChunk];
  const std::span<const char> across = column.slice(2 * kChunk - 1, 2 * kChunk + 1);
  EXPECT_EQ(column.all().back(), 99);
  EXPECT_EQ(early, 1);
  EXPECT_THAT(across, ElementsAre(1, 2));
}

std::vector<Arc> links_into(const Adjacency& links, PageId target) {
  std::vector<Arc> arcs;
  links.for_each_in(target, [&](LinkId, PageId source, ClassId label) {
    arcs.push_back({source, target, label});
  });
  return arcs;
}

TEST(IncomingLinks, HaveTheirClassesWhateverTheirNumbersAndAfterAChange) {
  for (const ClassId label : {ClassId(7), ClassId(65'535), ClassId(65'536)}) {
    const Arc first{PageId(0), PageId(2), ClassId(3)};
    const Arc second{PageId(1), PageId(2), label};
    Adjacency links = Adjacency::from(3, {first, {PageId(1), PageId(0), ClassId(5)}, second});
    links.add_in_classes();
    EXPECT_EQ(links.in_classes.empty(), label == 65'536);
    EXPECT_THAT(links_into(links, PageId(2)), ElementsAre(first, second));
    links.set_classes(Column(std::vector(3, ClassId(1))));
    EXPECT_EQ(links_into(links, PageId(2))[1].label, 1);
  }
}

}  // namespace
}  // namespace sitepath
