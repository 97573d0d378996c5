// Decoding files, and showing their lines.
#include <catch2/catch.hpp>

#include "driver/report/snippet.h"
#include "driver/report/words.h"
#include "frontend/source/decoding.h"
#include "test/support/scratch.h"

namespace whyrel::test {
namespace {

using Catch::Contains;
using frontend::decode;
using namespace std::string_literals;

template <typename Text>
std::string bytes_of(const Text& text, bool big_endian) {
  constexpr std::size_t kWidth = sizeof(text[0]);
  std::string bytes;
  for (const char32_t unit : text) {
    for (std::size_t i = 0; i < kWidth; ++i)
      bytes += static_cast<char>(unit >> (8 * (big_endian ? kWidth - 1 - i : i)));
  }
  return bytes;
}

struct Loader {
  frontend::Sources sources;
  frontend::Diagnostics diagnostics;

  std::string show(const std::string& text, Position begin, Position end) {
    const FileId file = sources.add("a.rl", text, diagnostics).value();
    return driver::snippet({file, begin, end}, sources, {}, driver::Colour::Red);
  }
};

}  // namespace

TEST_CASE("wide encodings are read with or without a mark") {
  const bool big_endian = GENERATE(false, true);
  const std::string expected = "x ≤ y /* 𝔸 */\n";
  CHECK(decode(bytes_of(u"x ≤ y /* 𝔸 */\r\n"s, big_endian)) == expected);
  CHECK(decode(bytes_of(u"\uFEFFx ≤ y /* 𝔸 */\r\n"s, big_endian)) == expected);
  CHECK(decode(bytes_of(U"x ≤ y /* 𝔸 */\n"s, big_endian)) == expected);
  CHECK(decode(bytes_of(U"\uFEFFx ≤ y /* 𝔸 */\n"s, big_endian)) == expected);
  CHECK(decode(bytes_of(u"abc"s, big_endian) + "d") == "abc\uFFFD");
}

TEST_CASE("narrow text is cleaned") {
  CHECK(decode("") == "");
  CHECK(decode("\xEF\xBB\xBFx\r\ny\rz\n\r\n") == "x\ny\nz\n\n");
  CHECK(decode("/* caf\xE9 \x93q\x94 ∀ */") == "/* café “q” ∀ */");
  CHECK(decode("x\xC2\xA0y\xA0z\u202F\u200Bw\tv\x1A") == "x y z w\tv");
  CHECK(decode("/* \x1B[0m */") == "/* \uFFFD[0m */");
  // An overlong form must not turn into the `*` that it spells.
  CHECK(decode("\xC0\xAA/") == "Àª/");
  CHECK(frontend::to_utf8("\xED\xA0\x80\xE2\x88") == "í\u00A0€âˆ");
}

TEST_CASE("binary data is refused") {
  CHECK_FALSE(decode("module M\0 = end"s));
  CHECK_FALSE(decode(std::string(64, '\0')));
  CHECK_FALSE(decode("\x89PNG\r\n\x1A\n\1\2\3\4\5\6"));
}

TEST_CASE_METHOD(Loader, "a program's files are read once, in order") {
  const Scratch folder;
  const auto second = folder.write("b.rl", "b");
  folder.write("a.rl", "a");
  folder.write(".#a.rl", "an editor's lock");
  folder.write("below/c.rl", "c");
  std::filesystem::create_symlink(second, folder.path() / "link.rl");
  const auto files = sources.load_program({folder.path(), second, folder.path() / "below/../b.rl"}, diagnostics);
  REQUIRE(files.size() == 2);
  CHECK(sources[files[0]].text == "a");
  CHECK(sources[files[1]].text == "b");
  CHECK_FALSE(diagnostics.has_errors());
}

TEST_CASE_METHOD(Loader, "each unusable path gets its cause") {
  const Scratch folder;
  const auto huge = folder.write("huge.txt", std::string(5U << 20U, ' '));
  CHECK(sources.load_program({folder.path() / "absent.rl", folder.path(), huge}, diagnostics).empty());
  REQUIRE(diagnostics.all().size() == 3);
  CHECK_THAT(diagnostics.all()[0].message, Contains("absent.rl") && Contains("no such file"));
  CHECK_THAT(diagnostics.all()[1].message, Contains("no .rl files"));
  CHECK(diagnostics.all()[2].kind == "limit");
}

TEST_CASE_METHOD(Loader, "ranges count characters") {
  const FileId file = sources.add("a.rl", "∀ x.\n  x ≥ 0", diagnostics).value();
  CHECK(sources.text({file, {1, 3}, {2, 6}}) == "x.\n  x ≥");
  CHECK(sources.text({file, {2, 7}, {9, 1}}) == "0");
  CHECK(driver::excerpt({file, {1, 1}, {2, 8}}, sources) == "∀ x. x ≥ 0");
  CHECK(sources.line(file, 3).empty());
}

TEST_CASE_METHOD(Loader, "the underline stays under its text") {
  CHECK(show("\t∀ x ≥ 0", {1, 4}, {1, 9}) == "    1 |     ∀ x ≥ 0\n      |       ^^^^^\n");
  CHECK(show("a b\n  c d", {1, 3}, {2, 4}) == "    1 | a b\n      |   ^\n    2 |   c d\n      |   ^\n");
  CHECK(show("end", {1, 4}, {1, 4}) == "    1 | end\n      |    ^\n");
  const std::string padding(5000, 'x');
  const std::string cut = show(padding + " here " + padding, {1, 5002}, {1, 5006});
  CHECK(cut.size() < 300);
  CHECK(cut.find("here") == cut.find("^^^^") - cut.find('\n') - 1);
}

}  // namespace whyrel::test
