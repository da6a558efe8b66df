#ifndef PLANYARD_TESTS_INPUT_FORMS_SAVINGS_H_
#define PLANYARD_TESTS_INPUT_FORMS_SAVINGS_H_

#include <string>
#include <vector>

#include "absl/strings/str_replace.h"

namespace planyard::input_forms {

// An ASCII text as editors and spreadsheets save it.
inline std::vector<std::string> Savings(const std::string& text) {
  std::string little_endian = "\xff\xfe";
  std::string big_endian = "\xfe\xff";
  for (const char byte : text) {
    little_endian.append({byte, '\0'});
    big_endian.append({'\0', byte});
  }
  return {"\xef\xbb\xbf" + text,
          little_endian,
          big_endian,
          absl::StrReplaceAll(text, {{"\n", "\r\n"}}),
          absl::StrReplaceAll(text, {{"\n", "\r"}}),
          absl::StrReplaceAll(text, {{"\n", "\n\n"}}),
          absl::StrReplaceAll(text, {{" ", "\t"}}),
          absl::StrReplaceAll(text, {{" ", "\xc2\xa0"}}),
          text.substr(0, text.find_last_not_of('\n') + 1)};
}

}  // namespace planyard::input_forms

#endif  // PLANYARD_TESTS_INPUT_FORMS_SAVINGS_H_
