#include "tests/fuzz/targets/message_mutator.h"

#include <cmath>
#include <limits>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "engine/base/random.h"
#include "engine/planning/catalogue.h"

namespace planyard::fuzz {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using google::protobuf::Reflection;

constexpr int64_t kIntegers[] = {-1,
                                 255,
                                 1'000'000,
                                 std::numeric_limits<int32_t>::max(),
                                 std::numeric_limits<uint32_t>::max(),
                                 int64_t{1} << 40,
                                 int64_t{1} << 49,
                                 int64_t{1} << 59,
                                 std::numeric_limits<int64_t>::max(),
                                 std::numeric_limits<int64_t>::min()};
constexpr double kReals[] = {-1,    1e-4,   0.001,  0.5,      1e12, 1e15,
                             1e308, -1e308, 1e-320, INFINITY, NAN};
constexpr const char* kOddNames[] = {"", "?x", "object", "<b>'\"&\n", "Köln Hbf", "(a b)", "new"};

class Mutator {
 public:
  Mutator(Message& root, Random& random) : random_(random) { Collect(root); }

  void Run() {
    // By type first, or else the many facts would draw all the changes.
    const auto& alike = std::next(messages_.begin(), random_.Below(messages_.size()))->second;
    Message& message = *Any(alike);
    const FieldDescriptor* field = AnyField(message);
    const Reflection& reflection = *message.GetReflection();
    const int size = field->is_repeated() ? reflection.FieldSize(message, field) : 0;
    if (size > 0 && random_.OneIn(2)) {
      reflection.SwapElements(&message, field, random_.Below(size), size - 1);
      if (random_.OneIn(4)) return;
      // Not removed, which would keep the element for reuse while `messages_` points at it.
      if (field->cpp_type() == FieldDescriptor::CPPTYPE_MESSAGE)
        return delete reflection.ReleaseLast(&message, field);
      reflection.RemoveLast(&message, field);
      if (random_.OneIn(2)) Put(message, field, 2);
    } else if (random_.OneIn(12)) {
      reflection.ClearField(&message, field);
    } else {
      Put(message, field, 4);
    }
  }

 private:
  template <typename Range>
  std::ranges::range_value_t<Range> Any(const Range& range) {
    return range[random_.Below(std::size(range))];
  }

  const FieldDescriptor* AnyField(const Message& message) {
    return message.GetDescriptor()->field(random_.Below(message.GetDescriptor()->field_count()));
  }

  void Collect(Message& message) {
    const std::string& type = message.GetDescriptor()->name();
    if (type == "Source" || type == "Domain" || type == "Budget") return;
    messages_[message.GetDescriptor()->full_name()].push_back(&message);
    const Reflection& reflection = *message.GetReflection();
    std::vector<const FieldDescriptor*> fields;
    reflection.ListFields(message, &fields);
    for (const FieldDescriptor* field : fields) {
      const bool many = field->is_repeated();
      for (int at = 0; at < (many ? reflection.FieldSize(message, field) : 1); ++at) {
        if (field->cpp_type() == FieldDescriptor::CPPTYPE_MESSAGE) {
          Collect(many ? *reflection.MutableRepeatedMessage(&message, field, at)
                       : *reflection.MutableMessage(&message, field));
        } else if (field->cpp_type() == FieldDescriptor::CPPTYPE_STRING) {
          names_.push_back(many ? reflection.GetRepeatedString(message, field, at)
                                : reflection.GetString(message, field));
          names_by_field_[field->name()].push_back(names_.back());
        }
      }
    }
  }

  std::string AnyName(const FieldDescriptor* field) {
    if (field->name() == "algorithm") return Any(Any(planning::Catalogue()).algorithms).name;
    if (names_.empty() || random_.OneIn(10)) return Any(kOddNames);
    const auto& alike =
        names_by_field_[names_by_field_.contains(field->name()) ? field->name() : "name"];
    return Any(alike.empty() || random_.OneIn(5) ? names_ : alike);
  }

  int64_t AnyInteger() {
    return random_.OneIn(6) ? Any(kIntegers) : random_.Below(random_.OneIn(2) ? 4 : 120);
  }

  // Sets the field, or adds to it.
  void Put(Message& message, const FieldDescriptor* field, int depth) {
    const Reflection& reflection = *message.GetReflection();
    const auto put = [&](auto set, auto add, auto value) {
      (reflection.*(field->is_repeated() ? add : set))(&message, field, std::move(value));
    };
    switch (field->cpp_type()) {
      case FieldDescriptor::CPPTYPE_INT32:
        return put(&Reflection::SetInt32, &Reflection::AddInt32, AnyInteger());
      case FieldDescriptor::CPPTYPE_UINT32:
        return put(&Reflection::SetUInt32, &Reflection::AddUInt32, AnyInteger());
      case FieldDescriptor::CPPTYPE_INT64:
        return put(&Reflection::SetInt64, &Reflection::AddInt64, AnyInteger());
      case FieldDescriptor::CPPTYPE_UINT64:
        return put(&Reflection::SetUInt64, &Reflection::AddUInt64, AnyInteger());
      case FieldDescriptor::CPPTYPE_DOUBLE:
        return put(&Reflection::SetDouble, &Reflection::AddDouble,
                   random_.OneIn(3) ? Any(kReals) : static_cast<double>(AnyInteger()));
      case FieldDescriptor::CPPTYPE_BOOL:
        return put(&Reflection::SetBool, &Reflection::AddBool, !random_.OneIn(4));
      case FieldDescriptor::CPPTYPE_ENUM:
        return put(&Reflection::SetEnumValue, &Reflection::AddEnumValue,
                   random_.Below(field->enum_type()->value_count() + 1));
      case FieldDescriptor::CPPTYPE_STRING:
        return put(&Reflection::SetString, &Reflection::AddString, AnyName(field));
      case FieldDescriptor::CPPTYPE_MESSAGE:
        return PutMessage(message, field, depth);
      case FieldDescriptor::CPPTYPE_FLOAT:
        return put(&Reflection::SetFloat, &Reflection::AddFloat, 0.5F);
    }
  }

  void PutMessage(Message& message, const FieldDescriptor* field, int depth) {
    const Reflection& reflection = *message.GetReflection();
    std::unique_ptr<Message> part(
        reflection.GetMessageFactory()->GetPrototype(field->message_type())->New());
    const auto alike = messages_.find(field->message_type()->full_name());
    const bool copies = alike != messages_.end() && !random_.OneIn(3);
    if (copies) part->CopyFrom(*Any(alike->second));
    for (int count = copies ? random_.Below(2) : 1 + random_.Below(4); count > 0 && depth > 0;
         --count)
      Put(*part, AnyField(*part), depth - 1);
    if (field->is_repeated())
      return reflection.AddAllocatedMessage(&message, field, part.release());
    reflection.SetAllocatedMessage(&message, part.release(), field);
  }

  Random& random_;
  // By type.
  std::map<std::string, std::vector<Message*>> messages_;
  std::vector<std::string> names_;
  std::map<std::string, std::vector<std::string>> names_by_field_;
};

}  // namespace

void MutateMessage(Message& message, uint64_t seed) {
  Random random(seed);
  do {
    Mutator(message, random).Run();
  } while (random.OneIn(3));
}

}  // namespace planyard::fuzz
