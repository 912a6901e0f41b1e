#include "core/text.h"

#include <gmock/gmock.h>

#include "core/errors.h"
#include "core/files.h"
#include "support/scratch_folder.h"

namespace mandelreel {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Text, DecodesWhatEditorsSave) {
  const std::string wanted = "a€\n";
  EXPECT_EQ(decodeText("\xef\xbb\xbf"s + "a€\r\n"), wanted);
  EXPECT_EQ(decodeText("a\x80\r"), wanted);
  EXPECT_EQ(decodeText("\xff\xfe"s + "a\0\xac\x20\r\0\n\0"s), wanted);
  EXPECT_EQ(decodeText("\xfe\xff\0a\x20\xac\0\n"s), wanted);
  EXPECT_EQ(decodeText("a\0\xac\x20\n\0"s), wanted);
  EXPECT_EQ(decodeText("\xff\xfe\0\0a\0\0\0\xac\x20\0\0\n\0\0\0"s), wanted);
  EXPECT_EQ(decodeText("\0\0\0a\0\0\x20\xac\0\0\0\n"s), wanted);
  EXPECT_EQ(decodeText("\xff\xfe\x3d\xd8\x00\xde"s), "😀");
  EXPECT_EQ(decodeText("caf\xe9 café"), "café café");
}

TEST(Text, ReadsNumbersAsPeopleTypeThem) {
  for (const char* thousand :
       {"1000", "1_000", "1 000", "1\u202f000", "1e3", "1.00E003", "+1000.", "01000", "\u00a01000 "}) {
    EXPECT_EQ(readNumber(thousand), 1000) << thousand;
    EXPECT_EQ(readInteger(thousand), 1000) << thousand;
    EXPECT_EQ(readDecimal(thousand), Decimal::fromDouble(1000)) << thousand;
  }
  EXPECT_EQ(readNumber("\u22120.5"), -0.5);
  EXPECT_EQ(readDecimal("0.12345678901234567890123\n  4"), Decimal::parse("0.123456789012345678901234"));
}

TEST(Text, RefusesWhatIsNotOneNumber) {
  for (const char* text :
       {"", "-", "1,5", "1 2", "12abc", "nan", "inf", ".inf", "0x10", "_1", "1__0", "+-1", "1e"}) {
    EXPECT_FALSE(readNumber(text)) << text;
    EXPECT_FALSE(readDecimal(text)) << text;
  }
  EXPECT_FALSE(readNumber("1e999"));
  EXPECT_FALSE(readInteger("1.5"));
  EXPECT_FALSE(readInteger("1e30"));
}

TEST(Text, SuggestsOnlyLikelyWords) {
  const std::vector<std::string> known{"zoom", "iterations", "c"};
  EXPECT_EQ(closestWord("Zomo", known), "zoom");
  EXPECT_EQ(closestWord("iter", known), "iterations");
  EXPECT_FALSE(closestWord("x", known));
  EXPECT_EQ(didYouMean("banana", known), "use one of: zoom, iterations, c");
}

TEST(Text, ExcerptsCutBetweenCharacters) { EXPECT_EQ(excerpt("a\néé", 5), "a é..."); }

TEST(Files, WritesWholeFilesIntoNewFolders) {
  const test::ScratchFolder folder;
  const std::string bytes(200'000, '\0');
  writeFileAtomically(folder / "a/b/file", "old");
  writeFileAtomically(folder / "a/b/file", bytes);
  EXPECT_EQ(readFile(folder / "a/b/file", bytes.size()), bytes);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / "a/b"), {}), 1);
}

TEST(Files, FailuresNameThePathAndTheCause) {
  const test::ScratchFolder folder;
  const auto file = folder.write("file", "12345");
  EXPECT_THAT([&] { readFile(file, 4); },
              ThrowsMessage<InputError>(AllOf(HasSubstr("file"), HasSubstr("limit"))));
  EXPECT_THAT([&] { readFile(folder / "gone", 4); }, ThrowsMessage<InputError>(HasSubstr("gone")));
  EXPECT_THAT([&] { readFile(folder.path(), 4); }, ThrowsMessage<InputError>(HasSubstr("directory")));
  EXPECT_THAT([&] { writeFileAtomically(file / "under", ""); },
              ThrowsMessage<Error>(HasSubstr("file/under")));
}

}  // namespace
}  // namespace mandelreel
