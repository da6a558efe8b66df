#ifndef PLANYARD_SERVER_HANDLERS_REPEATED_FIELDS_H_
#define PLANYARD_SERVER_HANDLERS_REPEATED_FIELDS_H_

#include <algorithm>

namespace planyard::handlers {

// std::erase_if for a repeated field of a message.
template <typename Field, typename Test>
void EraseItems(Field& field, const Test& test) {
  field.erase(std::remove_if(field.begin(), field.end(), test), field.end());
}

}  // namespace planyard::handlers

#endif  // PLANYARD_SERVER_HANDLERS_REPEATED_FIELDS_H_
