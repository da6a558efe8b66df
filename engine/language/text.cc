#include "engine/language/text.h"

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace planyard::language {
namespace {

constexpr uint64_t kEachByte = 0x0101010101010101;
constexpr uint64_t kHighBits = kEachByte * 0x80;

uint8_t ByteAt(std::string_view text, size_t at) { return at < text.size() ? text[at] : 0; }

// Loads the eight bytes at `at` if there are that many and all are ASCII.
bool LoadAscii(std::string_view text, size_t at, uint64_t& word) {
  if (text.size() - at < sizeof word) return false;
  std::memcpy(&word, text.data() + at, sizeof word);
  return (word & kHighBits) == 0;
}

// The length of the well-formed UTF-8 character at `at`, or 0.
size_t CharacterLength(std::string_view text, size_t at) {
  const uint8_t lead = text[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (size_t next = 1; next < length; ++next) {
    if ((ByteAt(text, at + next) & 0xc0) != 0x80) return 0;
  }
  const uint8_t second = text[at + 1];
  const bool overlong = (lead == 0xe0 && second < 0xa0) || (lead == 0xf0 && second < 0x90);
  const bool no_character = (lead == 0xed && second >= 0xa0) || (lead == 0xf4 && second >= 0x90);
  return overlong || no_character ? 0 : length;
}

bool IsUtf8(std::string_view text, Budget& budget) {
  for (size_t at = 0; at < text.size();) {
    budget.Spend();
    uint64_t word = 0;
    const size_t length = LoadAscii(text, at, word) ? sizeof word : CharacterLength(text, at);
    if (length == 0) return false;
    at += length;
  }
  return true;
}

void AppendUtf8(uint32_t code, Array<char>& out) {
  const int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr uint8_t kLeads[] = {0, 0xc0, 0xe0, 0xf0};
  out.push_back(static_cast<char>(kLeads[trailing] | code >> (6 * trailing)));
  for (int shift = 6 * (trailing - 1); shift >= 0; shift -= 6) {
    out.push_back(static_cast<char>(0x80 | (code >> shift & 0x3f)));
  }
}

void DecodeUtf16(std::string_view bytes, bool big_endian, Array<char>& out, Budget& budget) {
  const auto unit_at = [&](size_t at) -> uint32_t {
    return ByteAt(bytes, at + (big_endian ? 0 : 1)) << 8 | ByteAt(bytes, at + (big_endian ? 1 : 0));
  };
  for (size_t at = 0; at + 1 < bytes.size(); at += 2) {
    budget.Spend();
    uint32_t code = unit_at(at);
    if ((code & 0xfc00) == 0xd800 && (unit_at(at + 2) & 0xfc00) == 0xdc00) {
      at += 2;
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit_at(at) & 0x3ff));
    } else if ((code & 0xf800) == 0xd800) {
      code = 0xfffd;
    }
    AppendUtf8(code, out);
  }
}

void DecodeMixed(std::string_view bytes, Array<char>& out, Budget& budget) {
  for (size_t at = 0; at < bytes.size();) {
    budget.Spend();
    size_t length = CharacterLength(bytes, at);
    if (length == 0) AppendUtf8(ByteAt(bytes, at++), out);
    for (; length > 0; --length) out.push_back(bytes[at++]);
  }
}

bool IsSpace(uint32_t code) {
  return code == 0x85 || code == 0xa0 || (code >= 0x2000 && code <= 0x200b) || code == 0x2028 ||
         code == 0x2029 || code == 0x202f || code == 0x2060 || code == 0x3000 || code == 0xfeff;
}

// For the letters that take two bytes in either case.
uint32_t Lower(uint32_t code) {
  const auto within = [code](uint32_t first, uint32_t last) {
    return code >= first && code <= last;
  };
  if ((within(0xc0, 0xde) && code != 0xd7) || within(0x391, 0x3ab) || within(0x410, 0x42f)) {
    return code + 0x20;
  }
  if (within(0x400, 0x40f)) return code + 0x50;
  if (within(0x100, 0x12f) || within(0x132, 0x137) || within(0x14a, 0x177)) return code | 1;
  if (within(0x139, 0x148) || within(0x179, 0x17e)) return code + (code & 1);
  return code;
}

// Folds one character, or eight ASCII ones, into `out` and returns their length.
size_t FoldSome(std::string_view text, size_t at, char* out) {
  uint64_t word = 0;
  if (LoadAscii(text, at, word)) {
    const uint64_t capitals =
        (word + kEachByte * (0x80 - 'A')) & ~(word + kEachByte * (0x7f - 'Z')) & kHighBits;
    word |= capitals >> 2;
    std::memcpy(out, &word, sizeof word);
    return sizeof word;
  }
  const size_t length = CharacterLength(text, at);
  if (length <= 1) {
    *out = absl::ascii_tolower(text[at]);
    return 1;
  }
  uint32_t code = ByteAt(text, at) & (0x7f >> length);
  for (size_t next = 1; next < length; ++next) code = code << 6 | (text[at + next] & 0x3f);
  if (IsSpace(code)) {
    std::fill_n(out, length, ' ');
  } else if (length == 2) {
    code = Lower(code);
    out[0] = static_cast<char>(0xc0 | code >> 6);
    out[1] = static_cast<char>(0x80 | (code & 0x3f));
  } else {
    std::copy_n(text.data() + at, length, out);
  }
  return length;
}

}  // namespace

std::string_view Decode(std::string_view bytes, Array<char>& storage, Budget& budget) {
  // Without a mark, the zero byte of the first character, which is ASCII, gives UTF-16 away.
  const bool one_zero = bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0);
  if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) {
    DecodeUtf16(bytes.substr(2), bytes[0] == '\xfe', storage, budget);
  } else if (one_zero) {
    DecodeUtf16(bytes, bytes[0] == 0, storage, budget);
  } else {
    if (bytes.starts_with("\xef\xbb\xbf")) bytes.remove_prefix(3);
    if (IsUtf8(bytes, budget)) return bytes;
    DecodeMixed(bytes, storage, budget);
  }
  return {storage.data(), storage.size()};
}

std::string DecodeLines(std::string_view bytes) {
  Budget unlimited;
  Array<char> storage;
  const std::string text(Decode(bytes, storage, unlimited));
  return absl::StrReplaceAll(text, {{"\r\n", "\n"}, {"\r", "\n"}});
}

std::string Fold(std::string_view text) {
  std::string folded(text.size(), ' ');
  for (size_t at = 0; at < text.size();) at += FoldSome(text, at, &folded[at]);
  return folded;
}

void Fold(std::string_view text, Array<char>& folded, Budget& budget) {
  folded.resize(text.size());
  for (size_t at = 0; at < text.size(); budget.Spend()) at += FoldSome(text, at, &folded[at]);
}

std::string Quote(std::string_view name) {
  size_t length = 80;
  if (name.size() <= length) return "'" + std::string(name) + "'";
  while (length > 0 && !StartsCharacter(name[length])) --length;
  return "'" + std::string(name.substr(0, length)) + "...'";
}

std::string Counted(size_t count, std::string_view noun) {
  return absl::StrCat(count, " ", std::string(noun), count == 1 ? "" : "s");
}

}  // namespace planyard::language
