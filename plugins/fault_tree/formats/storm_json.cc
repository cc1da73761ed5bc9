#include "plugins/fault_tree/formats/storm_json.h"

#include <fmt/core.h>
#include <rapidjson/document.h>
#include <rapidjson/error/en.h>
#include <rapidjson/memorystream.h>

#include <set>

#include "plugins/fault_tree/formats/readers.h"

namespace steelyard::fault_tree {
namespace {

using trees::Element;
using trees::Life;

struct StormKeyFinder : rapidjson::BaseReaderHandler<rapidjson::UTF8<>, StormKeyFinder> {
  bool StartObject() {
    ++depth;
    return true;
  }
  bool EndObject(unsigned /*count*/) {
    --depth;
    return true;
  }
  bool Key(const char* text, unsigned size, bool /*copy*/) {
    const std::string_view key(text, size);
    found = depth == 1 && (key == "toplevel" || key == "nodes");
    return !found;
  }

  int depth = 0;
  bool found = false;
};

// Two bytes of a file can be a value, which takes some seventy in memory. A real node has about ten
// bytes for each, so no tree within the limit on a file's size comes near this.
struct ValueCounter : rapidjson::BaseReaderHandler<rapidjson::UTF8<>, ValueCounter> {
  static constexpr size_t kMostValues = 5'000'000;

  bool Default() { return ++count <= kMostValues; }
  static bool Key(const char* /*text*/, unsigned /*size*/, bool /*copy*/) { return true; }
  static bool EndObject(unsigned /*count*/) { return true; }
  static bool EndArray(unsigned /*count*/) { return true; }

  size_t count = 0;
};

void CheckValueCount(const TextFile& file) {
  rapidjson::MemoryStream stream(file.text().data(), file.text().size());
  ValueCounter counter;
  rapidjson::Reader().Parse<rapidjson::kParseIterativeFlag>(stream, counter);
  if (counter.count > ValueCounter::kMostValues)
    Origin(file, stream.Tell()).Refuse("a Storm file can hold at most 5,000,000 values");
}

// A value with the key that it stands under. The text is parsed in place, so the address of a key
// or a string gives its place in the file.
class JsonItem {
 public:
  JsonItem(const rapidjson::Value& value, const TextFile& file, const char* buffer)
      : value_(&value), key_("the file"), file_(&file), buffer_(buffer) {}

  Origin origin() const { return {*file_, offset_}; }
  std::string_view key() const { return key_; }
  bool IsObject() const { return value_->IsObject(); }

  std::vector<JsonItem> Members() const {
    if (!IsObject()) Expected("an object, in braces");
    std::vector<JsonItem> members;
    for (const auto& member : value_->GetObject()) {
      JsonItem& item = members.emplace_back(Inner(member.value, member.name));
      item.key_ = {member.name.GetString(), member.name.GetStringLength()};
    }
    return members;
  }

  std::optional<JsonItem> Find(std::string_view key) const {
    std::optional<JsonItem> found;
    for (const JsonItem& member : Members()) {
      if (member.key_ != key) continue;
      if (found) member.origin().Refuse(Quoted(key) + " is given twice");
      found = member;
    }
    return found;
  }

  JsonItem operator[](std::string_view key) const {
    const std::optional<JsonItem> found = Find(key);
    if (!found) origin().Refuse(Quoted(key) + " is missing here");
    return *found;
  }

  std::vector<JsonItem> Items() const {
    if (!value_->IsArray()) Expected("a list, in square brackets");
    std::vector<JsonItem> items;
    items.reserve(value_->Size());
    for (const rapidjson::Value& item : value_->GetArray()) {
      const bool has_key = item.IsObject() && !item.ObjectEmpty();
      items.push_back(Inner(item, has_key ? item.MemberBegin()->name : item));
    }
    return items;
  }

  // Storm takes a number with or without quotes.
  std::string Text() const {
    if (value_->IsUint64()) return std::to_string(value_->GetUint64());
    if (value_->IsNumber()) return fmt::format("{}", value_->GetDouble());
    if (!value_->IsString()) Expected("a string or a number");
    std::string text(value_->GetString(), value_->GetStringLength());
    if (text.find('\0') != std::string::npos) Expected("text without the character U+0000");
    return text;
  }

  bool Flag() const {
    if (!value_->IsBool()) Expected("true or false");
    return value_->GetBool();
  }

 private:
  // Placed at the opening quote of `mark`, if that is a string.
  JsonItem Inner(const rapidjson::Value& value, const rapidjson::Value& mark) const {
    JsonItem inner = *this;
    inner.value_ = &value;
    if (mark.IsString()) inner.offset_ = mark.GetString() - buffer_ - 1;
    return inner;
  }

  [[noreturn]] void Expected(const char* what) const {
    origin().Refuse(fmt::format("expected {} for {}", what, key_));
  }

  const rapidjson::Value* value_;
  std::string_view key_;
  const TextFile* file_;
  const char* buffer_;
  size_t offset_ = 0;
};

class StormReader {
 public:
  StormReader(Parameters& parameters, TreeBuilder& builder)
      : parameters_(parameters), builder_(builder) {}

  void Run(const JsonItem& root) {
    if (const std::optional<JsonItem> symbols = root.Find("parameters")) Declare(*symbols);

    std::vector<JsonItem> nodes;
    for (const JsonItem& node : root["nodes"].Items()) {
      // A compound is a frame in a drawing.
      if (node["data"]["type"].Text() != "compound") nodes.push_back(node["data"]);
    }
    NameNodes(nodes);
    for (const JsonItem& node : nodes) {
      if (!builder_.Attempt([&] { ReadNode(node); })) builder_.Excuse(names_.at(node["id"].Text()));
    }

    const JsonItem top = root["toplevel"];
    if (const std::string* name = NameOf(top)) builder_.SetTop(*name, top.origin());
  }

 private:
  static constexpr double kLeastPositive = 1e-300, kLargest = 1e300;

  // Older files have an object, and newer ones a list.
  void Declare(const JsonItem& symbols) {
    for (const JsonItem& symbol : symbols.IsObject() ? symbols.Members() : symbols.Items()) {
      parameters_.Declare(symbols.IsObject() ? std::string(symbol.key()) : symbol.Text(),
                          symbol.origin());
    }
  }

  // Nodes refer to each other by id, so a name may repeat. It then gets the id, as in "pump_7".
  void NameNodes(const std::vector<JsonItem>& nodes) {
    std::map<std::string, size_t> uses;
    for (const JsonItem& node : nodes) ++uses[node["name"].Text()];
    for (const JsonItem& node : nodes) {
      const std::string id = node["id"].Text();
      std::string name = node["name"].Text();
      if (name.empty() || uses[name] > 1) name.append("_").append(id);
      if (!names_.emplace(id, name).second)
        node["id"].origin().Refuse("duplicate id " + Quoted(id));
    }
  }

  // Null after a mistake.
  const std::string* NameOf(const JsonItem& id) {
    const auto known = names_.find(id.Text());
    if (known != names_.end()) return &known->second;
    builder_.Reject(id.origin(), "no node has the id " + Quoted(id.Text()));
    return nullptr;
  }

  double Number(const JsonItem& item, double least, double most) {
    return parameters_.Read(item.Text(), item.origin(), item.key(), least, most);
  }

  uint32_t Whole(const JsonItem& item, double most) {
    const double number = Number(item, 1, most);
    if (number != std::floor(number))
      builder_.Reject(item.origin(), fmt::format("{} must be a whole number", item.key()));
    return static_cast<uint32_t>(number);
  }

  void ReadNode(const JsonItem& node) {
    const std::string& name = names_.at(node["id"].Text());
    const Origin origin = node["name"].origin();
    const std::string type = node["type"].Text();
    WarnOfUnknownKeys(node);
    if (type == "be" || type == "be_exp") {
      builder_.AddEvent(name, origin, ReadLife(node));
      return;
    }

    const std::optional<Element> element = ReadGate(node, type);
    if (!element) return builder_.Excuse(name);
    const uint32_t gate = builder_.AddGate(name, origin, *element);
    const std::optional<JsonItem> children = node.Find("children");
    if (!children || children->Items().empty())
      return builder_.Reject(origin, Quoted(name) + " has no inputs");
    for (const JsonItem& child : children->Items()) {
      if (const std::string* input = NameOf(child))
        builder_.AddInput(gate, {*input}, child.origin());
    }
  }

  // Editors add keys of their own, so these are no mistake. But one may be a slip for "dorm".
  void WarnOfUnknownKeys(const JsonItem& node) {
    static const std::set<std::string_view> kKnown = {
        "id",           "name",   "type", "children", "voting", "inclusive", "probability",
        "distribution", "failed", "prob", "rate",     "dorm",   "phases",    "transient",
        "repair",       "shape",  "mean", "stddev",   "label",  "parent",    "relevant"};
    for (const JsonItem& member : node.Members()) {
      if (!kKnown.contains(member.key()) && unknown_keys_.emplace(member.key()).second)
        member.origin().Warn("the key " + Quoted(member.key()) + " is not read");
    }
  }

  // Nothing after a mistake.
  std::optional<Element> ReadGate(const JsonItem& node, const std::string& type) {
    if (type == "and") return Element{Element::kVote, {}, TreeBuilder::kAll};
    if (type == "or") return Element{Element::kVote, {}, 1};
    if (type == "vot") return Element{Element::kVote, {}, Whole(node["voting"], 1e9)};
    if (type == "spare") return Element{Element::kSpare};
    if (type == "seq") return Element{Element::kSeq};
    if (type == "mutex") return Element{Element::kMutex};
    if (type == "fdep") return Element{Element::kDependency};
    if (type == "pdep") {
      const JsonItem given = node.Find("prob") ? node["prob"] : node["probability"];
      return Element{.kind = Element::kDependency,
                     .chance = numerics::Chance::Of(Number(given, 0, 1))};
    }
    if (type == "pand" || type == "por") {
      const std::optional<JsonItem> inclusive = node.Find("inclusive");
      return Element{.kind = type == "por" ? Element::kPor : Element::kPand,
                     .exclusive = inclusive && !inclusive->Flag()};
    }
    builder_.Reject(node["type"].origin(), UnknownName("type", type,
                                                       {"be", "and", "or", "vot", "pand", "por",
                                                        "spare", "seq", "mutex", "fdep", "pdep"}));
    return std::nullopt;
  }

  Life ReadLife(const JsonItem& node) {
    const std::optional<JsonItem> stated = node.Find("distribution");
    const std::string distribution = stated ? stated->Text() : "exponential";
    Life life;
    if (distribution == "const") {
      life.chance = numerics::Chance::Of(node["failed"].Flag() ? 1 : 0);
    } else if (distribution == "probability") {
      life.chance = numerics::Chance::Of(Number(node["prob"], 0, 1));
    } else if (distribution == "exponential" || distribution == "erlang") {
      life.kind = Life::kErlang;
      life.rate = Number(node["rate"], 0, kLargest);
      if (distribution == "erlang") life.phases = Whole(node["phases"], 4095);
    } else if (distribution == "weibull") {
      // Despite its name, `rate` is the scale.
      life.kind = Life::kWeibull;
      life.scale = Number(node["rate"], kLeastPositive, kLargest);
      life.shape = Number(node["shape"], kLeastPositive, kLargest);
    } else if (distribution == "lognormal") {
      life.kind = Life::kLognormal;
      life.scale = std::exp(Number(node["mean"], -600, 600));
      life.shape = Number(node["stddev"], kLeastPositive, kLargest);
    } else {
      builder_.Reject(
          node["distribution"].origin(),
          UnknownName("distribution", distribution,
                      {"const", "probability", "exponential", "erlang", "weibull", "lognormal"}));
    }

    if (const auto dormancy = node.Find("dorm")) life.dormancy = Number(*dormancy, 0, kLargest);
    if (const auto transient = node.Find("transient"); transient && transient->Flag())
      builder_.Reject(transient->origin(), "transient failures are not supported");
    if (const auto repair = node.Find("repair"); repair && Number(*repair, 0, kLargest) > 0) {
      builder_.Reject(repair->origin(),
                      "Storm gives repair no meaning; write this event in Galileo or in the case");
    }
    return life;
  }

  Parameters& parameters_;
  TreeBuilder& builder_;
  // By id.
  std::map<std::string, std::string> names_;
  std::set<std::string> unknown_keys_;
};

}  // namespace

void ReadStormJson(const TextFile& file, Parameters& parameters, TreeBuilder& builder) {
  CheckValueCount(file);
  std::string buffer(file.text());
  rapidjson::Document document;
  document.ParseInsitu<rapidjson::kParseIterativeFlag | rapidjson::kParseFullPrecisionFlag>(
      buffer.data());
  if (document.HasParseError()) {
    Origin(file, document.GetErrorOffset())
        .Refuse(std::string("not valid JSON: ") +
                rapidjson::GetParseError_En(document.GetParseError()));
  }
  StormReader(parameters, builder).Run(JsonItem(document, file, buffer.data()));
}

bool IsStormJson(std::string_view text) {
  rapidjson::MemoryStream stream(text.data(), text.size());
  StormKeyFinder finder;
  rapidjson::Reader().Parse<rapidjson::kParseIterativeFlag>(stream, finder);
  return finder.found;
}

}  // namespace steelyard::fault_tree
