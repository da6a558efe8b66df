#include "tests/fuzz/targets/text_mutator.h"

#include <string_view>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "engine/base/random.h"

namespace planyard::fuzz {
namespace {

using Pieces = std::vector<std::string_view>;

// `@` is the list that the form replaces, `&` another list, and `#` a number.
constexpr std::string_view kForms[] = {"",
                                       "@ @",
                                       "@ &",
                                       "&",
                                       "()",
                                       "(and)",
                                       "(not @)",
                                       "(and @ &)",
                                       "(or @ &)",
                                       "(imply & @)",
                                       "(when & @)",
                                       "(oneof @ &)",
                                       "(oneof @ (and))",
                                       "(unknown @)",
                                       "(forall (?z) @)",
                                       "(exists (?z) @)",
                                       "(at start @)",
                                       "(at end @)",
                                       "(over all @)",
                                       "(at # @)",
                                       "(preference p @)",
                                       "(always @)",
                                       "(sometime @)",
                                       "(at-most-once @)",
                                       "(sometime-before @ &)",
                                       "(sometime-after @ &)",
                                       "(increase & #)",
                                       "(decrease & &)",
                                       "(assign & #)",
                                       "(scale-up & #)",
                                       "(increase (total-cost) #)",
                                       "(< & #)",
                                       "(>= & &)",
                                       "(= & #)",
                                       "(+ @ #)",
                                       "(* @ @)",
                                       "(/ # @)",
                                       "(- @)",
                                       "@ (:derived & &)",
                                       "@ (:constraints (always &))",
                                       "@ (:constraints (preference p (sometime &)))",
                                       "@ (:metric minimize &)",
                                       "@ (:metric maximize (is-violated p))",
                                       "@ :observe &"};
constexpr std::string_view kNumbers[] = {
    "0",    "1",    "2",     "-1",     "0.001",  "0.0001",     "7.5",
    "1e12", "1e15", "1e308", "-1e308", "1e-320", "4294967295", "9223372036854775807"};

struct Parts {
  explicit Parts(std::string_view text) {
    std::vector<size_t> open;
    for (size_t at = 1; at < text.size(); ++at) {
      if (text[at] == ';') {
        at = std::min(text.find('\n', at), text.size());
      } else if (text[at] == '(') {
        open.push_back(at);
      } else if (text[at] == ')' && !open.empty()) {
        lists.push_back(text.substr(open.back(), at + 1 - open.back()));
        open.pop_back();
      } else if (text[at] != ')' && !absl::ascii_isspace(text[at])) {
        words.push_back(text.substr(at, text.find_first_of("() \t\r\n", at + 1) - at));
        at += words.back().size() - 1;
      }
    }
  }

  Pieces lists;
  Pieces words;
};

template <typename Range>
std::string_view Any(const Range& pieces, Random& random) {
  return pieces[random.Below(std::size(pieces))];
}

// Neighbours are likelier to have the same variables in scope.
std::string_view Near(const Pieces& pieces, size_t at, Random& random) {
  return random.OneIn(4)
             ? Any(pieces, random)
             : pieces[(at + 12 * pieces.size() + random.Below(25) - 12) % pieces.size()];
}

}  // namespace

std::string MutateLists(const std::string& text, uint64_t seed) {
  Random random(seed);
  const Parts parts(text);
  if (parts.lists.empty() || parts.words.empty()) return text;
  const bool changes_list = !random.OneIn(3);
  const Pieces& pieces = changes_list ? parts.lists : parts.words;
  const size_t at = random.Below(pieces.size());
  const std::string_view old = pieces[at];
  std::string fresh;
  if (changes_list) {
    // The first few forms fit anywhere.
    for (const char letter : kForms[random.Below(random.OneIn(2) ? 9 : std::size(kForms))]) {
      fresh += letter == '@'   ? old
               : letter == '&' ? Near(pieces, at, random)
               : letter == '#' ? Any(kNumbers, random)
                               : std::string_view(&letter, 1);
    }
  } else {
    fresh = absl::ascii_isdigit(old[0]) ? Any(kNumbers, random) : Near(pieces, at, random);
  }
  return std::string(text).replace(old.data() - text.data(), old.size(), fresh);
}

}  // namespace planyard::fuzz
