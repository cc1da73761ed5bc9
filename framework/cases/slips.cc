#include "framework/cases/slips.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <set>
#include <unordered_map>

#include "framework/cases/field_rules.h"
#include "framework/cases/units.h"
#include "framework/support/text.h"
#include "steelyard/names.h"

namespace steelyard {
namespace {

using Field = google::protobuf::FieldDescriptor;

// The first slip of each field, and how many more it has.
class Slips {
 public:
  void Add(const Field* kind, const Place& place, const std::string& message) {
    ++slips_.try_emplace(kind, Slip{place, message}).first->second.count;
  }

  void WarnOfAll(MessageLog& log) const {
    std::map<std::string, const Slip*> in_order;
    for (const auto& [kind, slip] : slips_) in_order[kind->full_name()] = &slip;
    for (const auto& [name, slip] : in_order) {
      std::string message = slip->message;
      if (slip->count > 1) message += fmt::format(" ({} more like it)", slip->count - 1);
      // A --set has no log of its own.
      if (slip->place.source && slip->place.source->log) {
        slip->place.Warn(message);
      } else {
        log.Warn(slip->place.PortablePrefix(message));
      }
    }
  }

 private:
  struct Slip {
    Place place;
    std::string message;
    size_t count = 0;
  };
  std::unordered_map<const Field*, Slip> slips_;
};

// What the times in one plugin's settings are judged by.
struct TimeFrame {
  // Of the case's unit of time.
  std::optional<double> seconds;
  // The field that is marked `span`, and its value.
  const Field* span_field = nullptr;
  double span = 0;
};

TimeFrame FrameOf(const Node& settings, const Node& root) {
  TimeFrame frame{SecondsOfTimeUnit(&settings, root)};
  for (int i = 0; i < settings.type->field_count(); ++i) {
    const Field* candidate = settings.type->field(i);
    if (!RulesOf(candidate).span()) continue;
    frame.span_field = candidate;
    frame.span = settings.Number(candidate->name()).value_or(RulesOf(candidate).default_value());
  }
  return frame;
}

// Unicode's form NFC. An accented letter may be stored as one character or as a letter and its
// accent, as in a Mac's file names, and both look the same.
std::string Composed(const std::string& text) {
  utf8proc_uint8_t* bytes = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                             std::ssize(text), &bytes, UTF8PROC_COMPOSE);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(bytes, std::free);
  return size < 0 ? text : std::string(bytes, bytes + size);
}

class SlipFinder {
 public:
  explicit SlipFinder(const Node& root) : root_(root) { Visit(root, {}); }

  const Slips& slips() const { return slips_; }

 private:
  // The first spelling of each name, by the composed name without letter case.
  using Spellings = std::unordered_map<std::string, const Node*>;

  void Visit(const Node& block, const TimeFrame& frame) {
    for (const std::vector<Node>& group : block.groups) {
      if (group.front().IsList() && group.front().type != nullptr) CompareItems(group);
      for (const Node& child : group) {
        if (child.type != nullptr) {
          Visit(child, child.plugin != nullptr ? FrameOf(child, root_) : frame);
        } else if (IsNumeric(child.field)) {
          CheckTime(child, frame);
        } else if (const std::string& kind = RulesOf(child.field).names(); !kind.empty()) {
          Compare(child, names_by_kind_[kind]);
        }
      }
    }
  }

  // Keys are compared across all maps of one field: "Price" in one option and "price" in the next.
  void CompareItems(const std::vector<Node>& items) {
    const Field* list = items.front().field;
    for (int i = 0; i < list->message_type()->field_count(); ++i) {
      const Field* naming = list->message_type()->field(i);
      const bool is_key = list->is_map() && naming->name() == "key";
      if (!is_key && (!RulesOf(naming).unique() || naming->is_repeated())) continue;

      Spellings in_this_list;
      Spellings& spellings = is_key ? names_by_kind_[list->full_name()] : in_this_list;
      for (const Node& item : items) {
        if (const Node* name = item.Find(naming->name())) Compare(*name, spellings);
      }
    }
  }

  void Compare(const Node& name, Spellings& spellings) {
    // FoldedName is slow for the hundreds of thousands of names that a large case has.
    std::string folded =
        IsAscii(name.text) ? AsciiLower(name.text) : FoldedName(Composed(name.text));
    const Node& first = *spellings.try_emplace(std::move(folded), &name).first->second;
    if (first.text == name.text || !reported_names_.insert(name.text).second) return;
    if (Composed(name.text) == Composed(first.text)) {
      return slips_.Add(
          name.field, name.place,
          fmt::format("{} is in another Unicode form here than before; the two look the same "
                      "but count as two names, so copy one over the other",
                      Quoted(name.text)));
    }
    slips_.Add(name.field, name.place,
               fmt::format("{} and {} differ only in letter case, and count as two names; spell "
                           "them alike if they are one",
                           Quoted(name.text), Quoted(first.text)));
  }

  void CheckTime(const Node& given, const TimeFrame& frame) {
    const Field* inverse = InverseOf(given.field);
    const FieldRules& rules = RulesOf(inverse != nullptr ? inverse : given.field);
    if (!rules.has_usual() || given.number <= 0 || std::isinf(given.number)) return;
    const std::optional<Unit> unit = ParseUnit(RulesOf(given.field).unit());
    if (!unit || (!unit->IsTime() && !unit->IsRate())) return;

    const FieldRules::Usual& usual = rules.usual();
    const double time = std::pow(given.number * unit->factor, unit->time_power);
    std::string figure;
    if (const std::optional<double> seconds = unit->seconds ? unit->seconds : frame.seconds) {
      const double hours = time * *seconds / kSecondsInHour;
      if (hours < usual.least_hours() || (usual.has_most_hours() && hours > usual.most_hours()))
        figure = DescribeDuration(time * *seconds);
    } else if (usual.has_most_in_span() && std::isfinite(frame.span) &&
               frame.span > time * usual.most_in_span()) {
      figure = fmt::format("{} in a {} of {}", Rounded(time, 2), frame.span_field->name(),
                           Rounded(frame.span));
    }
    if (figure.empty()) return;
    slips_.Add(given.field, given.place,
               fmt::format("{} {} stands for {} of {}; check its unit", given.name,
                           Rounded(given.number), usual.what(), figure));
  }

  const Node& root_;
  Slips slips_;
  std::map<std::string, Spellings> names_by_kind_;
  std::set<std::string> reported_names_;
};

}  // namespace

void WarnOfSlips(const Node& root, MessageLog& log) { SlipFinder(root).slips().WarnOfAll(log); }

}  // namespace steelyard
