#include "engine/htn/angelic/commitment.h"

#include <utility>

#include "engine/htn/tree_builder.h"

namespace planyard::htn {
namespace {

// By the place of a jump in `events`: its settings, and after them the choices that concern it.
Vector<Array<uint32_t>> GatherSettings(const Trail& trail, const Array<uint32_t>& events,
                                       Budget& budget) {
  Vector<Array<uint32_t>> settings(events.size());
  HashMap<uint32_t, size_t> opener;
  for (size_t at = 0; at < events.size(); ++at) {
    const Trail::Kind kind = trail[events[at]].kind;
    if (kind != Trail::Kind::kJump && kind != Trail::Kind::kChoice) continue;
    for (const uint32_t word : trail.ValuesOf(events[at])) {
      budget.Spend(20);
      const Setting setting = Setting::Unpack(word);
      if (setting.open) opener[setting.atom] = at;
      settings[kind == Trail::Kind::kJump ? at : opener[setting.atom]].push_back(word);
    }
  }
  return settings;
}

Array<uint32_t> FlipsOf(const Array<uint32_t>& settings, const grounding::LiftedState& state) {
  Array<uint32_t> flips;
  HashSet<uint32_t> decided;
  for (size_t at = settings.size(); at-- > 0;) {
    const Setting setting = Setting::Unpack(settings[at]);
    if (decided.insert(setting.atom).second && setting.value != state.IsTrue(setting.atom))
      flips.push_back(setting.atom);
  }
  SortUnique(flips);
  return flips;
}

}  // namespace

Vector<Item> Commit(const Trail& trail, uint32_t path, LiftedModel& model, StateTree& states) {
  const Array<uint32_t> events = trail.Unfold(path, model.budget);
  const Vector<Array<uint32_t>> settings = GatherSettings(trail, events, model.budget);
  Vector<Item> items;
  for (size_t at = 0; at < events.size(); ++at) {
    model.budget.Spend(50);
    const Trail::Event& event = trail[events[at]];
    const Values values = trail.ValuesOf(events[at]);
    if (event.kind == Trail::Kind::kMethod) {
      items.push_back({.method = model::MethodId(event.id), .arguments = ObjectsOf(values)});
    } else if (event.kind == Trail::Kind::kStep) {
      items.push_back({.action = model::SchemaId(event.id), .arguments = ObjectsOf(values)});
      model.progression.Collect(items.back().action, values);
      states.MoveTo(states.Extend(model.state.Flips()));
    } else if (event.kind == Trail::Kind::kJump) {
      const Subproblem rest{states.current(),
                            model.progression.WithNext(event.id, Progression::kDone),
                            states.Extend(FlipsOf(settings[at], model.state)), event.cost};
      items.push_back({.rest = rest, .arguments = ObjectsOf(model.progression.ValuesOf(event.id))});
      states.MoveTo(*rest.target);
    }
  }
  return items;
}

}  // namespace planyard::htn
