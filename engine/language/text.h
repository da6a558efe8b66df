#ifndef PLANYARD_ENGINE_LANGUAGE_TEXT_H_
#define PLANYARD_ENGINE_LANGUAGE_TEXT_H_

#include <cstddef>
#include <string>
#include <string_view>

#include "engine/base/array.h"
#include "engine/base/budget.h"

namespace planyard::language {

// Returns `bytes` as valid UTF-8 without a byte-order mark: a view of `bytes` where that is
// possible, and otherwise of `storage`. UTF-16 is recognised with or without its mark. A byte that
// is not UTF-8 is taken as Latin-1.
std::string_view Decode(std::string_view bytes, Array<char>& storage, Budget& budget);

// Like Decode(), with each line end, whether CR, LF or both, as '\n'. It has no budget, so it is
// for a program's own files and not for requests.
std::string DecodeLines(std::string_view bytes);

// The form in which names are compared: Latin, Greek and Cyrillic letters in lower case, and each
// byte of a Unicode space as ' '. Offsets into the result are offsets into `text`.
std::string Fold(std::string_view text);
void Fold(std::string_view text, Array<char>& folded, Budget& budget);

inline bool StartsCharacter(char byte) { return (byte & 0xc0) != 0x80; }

// `name` in single quotes, shortened if it is long.
std::string Quote(std::string_view name);

// "1 argument", "2 arguments".
std::string Counted(size_t count, std::string_view noun);

}  // namespace planyard::language

#endif  // PLANYARD_ENGINE_LANGUAGE_TEXT_H_
