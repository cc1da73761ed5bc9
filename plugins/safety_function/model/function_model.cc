#include "plugins/safety_function/model/function_model.h"

#include <fmt/core.h>

#include <charconv>
#include <set>

#include "plugins/case_fields/case_names.h"

namespace steelyard::safety_function {
namespace {

constexpr int kMostChannels = 8;
constexpr size_t kMostSubsystems = 50;
constexpr size_t kMostVariants = 100'000;
// Of one channel in the mission. Only a wrong unit gives more.
constexpr double kMostFailures = 1000;
// In the mission, of all intervals that the case offers together.
constexpr double kMostTests = 50'000;

// M and N of "MooN".
std::optional<safety::Vote> ParseVote(std::string_view text) {
  const auto is_number = [](std::string_view digits, int& number) {
    const char* end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, number);
    return error == std::errc() && stop == end;
  };
  const size_t middle = text.find("oo");
  safety::Vote vote;
  if (middle == std::string_view::npos || !is_number(text.substr(0, middle), vote.needed) ||
      !is_number(text.substr(middle + 2), vote.channels))
    return std::nullopt;
  return vote;
}

// Reads on after a mistake, so that one run shows them all.
class Reader {
 public:
  explicit Reader(const Field& model) : mission_(model["mission_time"].Number()) {
    for (const Field& type : model["device_types"].Items()) {
      device_names_.Add(type["name"].Text());
      devices_.push_back(ReadDevice(type));
    }
  }

  bool found_mistake() const { return found_mistake_; }

  // Fills in the labels, and returns the variants.
  std::vector<safety::Subsystem> ReadSubsystem(const Field& field, SubsystemLists& subsystem) {
    const double beta = field["beta"].Number();
    const safety::CommonCause common = {
        .undetected = beta,
        .detected = field["beta_detected"].IsSet() ? field["beta_detected"].Number() : beta / 2};
    const safety::Repair repair = {.detected = field["mttr"].Number(),
                                   .tested = field[RepairFieldOf(field)].Number()};

    const auto devices = ReadDevices(field["device_types"], subsystem.lists[kDevices].labels);
    const auto votes = ReadVotes(field["votes"], subsystem.lists[kVotes].labels);
    const auto intervals = ReadIntervals(field, subsystem.lists[kIntervals].labels);

    const size_t count = devices.size() * votes.size() * intervals.size();
    variant_count_ += count;
    if (variant_count_ > kMostVariants) {
      field.Refuse(
          "the subsystems can have at most 100,000 combinations of device, vote and test interval");
    }
    std::vector<safety::Subsystem> variants;
    variants.reserve(count);
    for (const safety::Device& device : devices) {
      for (const safety::Vote vote : votes) {
        for (const double interval : intervals)
          variants.push_back({device, vote, interval, common, repair});
      }
    }
    return variants;
  }

 private:
  static const char* RepairFieldOf(const Field& subsystem) {
    return subsystem["mrt"].IsSet() ? "mrt" : "mttr";
  }

  void Reject(const Field& field, const std::string& message) {
    field.Reject(message);
    found_mistake_ = true;
  }

  // Per hour, from the field `kind`_rate or `kind`_fit.
  double ReadRate(const Field& type, const std::string& kind) {
    const bool in_fit = type[kind + "_fit"].IsSet();
    const Field field = type[kind + (in_fit ? "_fit" : "_rate")];
    const double rate = in_fit ? field.Number() / kHoursOfFit : field.Number();
    if (rate * mission_ > kMostFailures) {
      const std::string hint = in_fit ? "" : "; a figure in FIT belongs in " + kind + "_fit";
      Reject(field, fmt::format("one channel would fail {:.3g} times in the mission{}",
                                rate * mission_, hint));
    }
    // The converse slip would make any device look perfect.
    constexpr double kLeastLikelyFit = 1e-3;
    if (in_fit && field.Number() > 0 && field.Number() < kLeastLikelyFit) {
      field.Warn(fmt::format("{:g} FIT is very little; a rate per hour belongs in {}_rate",
                             field.Number(), kind));
    }
    return rate;
  }

  static bool HasRate(const Field& type, const std::string& kind) {
    return type[kind + "_rate"].IsSet() || type[kind + "_fit"].IsSet();
  }

  double ReadSafeRate(const Field& type) {
    if (!HasRate(type, "safe"))
      return ReadRate(type, "safe_detected") + ReadRate(type, "safe_undetected");
    if (HasRate(type, "safe_detected") || HasRate(type, "safe_undetected"))
      Reject(type, "give the safe failures as a whole or as detected and undetected, and not both");
    return ReadRate(type, "safe");
  }

  safety::Device ReadDevice(const Field& type) {
    if (!HasRate(type, "dangerous_undetected"))
      Reject(type, "a device type needs dangerous_undetected_rate or dangerous_undetected_fit");
    return {.undetected = ReadRate(type, "dangerous_undetected"),
            .detected = ReadRate(type, "dangerous_detected"),
            .safe = ReadSafeRate(type),
            .test_coverage = type["test_coverage"].Number(),
            .is_complex = type["type"].Text() != "A",
            .price = type["price"].Number(),
            .test_cost = type["test_cost"].Number()};
  }

  std::vector<safety::Device> ReadDevices(const Field& names, std::vector<std::string>& labels) {
    if (!names.IsSet()) {
      for (size_t index = 0; index < devices_.size(); ++index)
        labels.push_back(device_names_[index]);
      return devices_;
    }

    std::vector<safety::Device> devices;
    for (const Field& name : names.Items()) {
      const std::optional<uint32_t> index = device_names_.Resolve(name);
      found_mistake_ |= !index;
      if (!index) continue;
      labels.push_back(name.Text());
      devices.push_back(devices_[*index]);
    }
    return devices;
  }

  std::vector<safety::Vote> ReadVotes(const Field& texts, std::vector<std::string>& labels) {
    std::vector<safety::Vote> votes;
    for (const Field& field : texts.Items()) {
      const std::string text = field.Text();
      const std::optional<safety::Vote> vote = ParseVote(text);
      if (!vote || vote->needed < 1 || vote->channels < 1) {
        Reject(field, Quoted(text) + " is no vote; write \"2oo3\" if 2 of 3 channels must act");
      } else if (vote->needed > vote->channels) {
        Reject(field, fmt::format("the vote {} needs {} channels to act, but has only {}",
                                  Quoted(text), vote->needed, vote->channels));
      } else if (vote->channels > kMostChannels) {
        Reject(field,
               fmt::format("the vote {} has more than {} channels", Quoted(text), kMostChannels));
      } else {
        labels.push_back(text);
        votes.push_back(*vote);
      }
    }
    return votes;
  }

  std::vector<double> ReadIntervals(const Field& subsystem, std::vector<std::string>& labels) {
    const char* repair_field = RepairFieldOf(subsystem);
    const double repair_time = subsystem[repair_field].Number();

    std::vector<double> intervals;
    std::set<double> seen;
    for (const Field& field : subsystem["test_intervals"].Items()) {
      const double interval = field.Number();
      if (!seen.insert(interval).second) {
        Reject(field, fmt::format("the test interval {} h is listed twice", interval));
      } else if (repair_time >= interval) {
        Reject(field, fmt::format("a repair of {} h ({}) must be shorter than the test interval "
                                  "of {} h; both are in hours",
                                  repair_time, repair_field, interval));
      } else {
        CountTests(field, interval);
        labels.push_back(fmt::format("{} h", interval));
        intervals.push_back(interval);
      }
    }
    return intervals;
  }

  void CountTests(const Field& field, double interval) {
    // Most likely a count of years or months, which would flatter the function.
    constexpr double kDay = 24;
    if (interval < kDay)
      field.Warn(fmt::format("a test every {} h is more than daily; a year is 8760", interval));

    if (counted_intervals_.insert(interval).second)
      test_count_ += safety::TestCount(interval, mission_);
    if (test_count_ > kMostTests)
      field.Refuse("the test intervals together can have at most 50,000 tests in the mission");
  }

  double mission_;
  NameIndex device_names_{"device type"};
  std::vector<safety::Device> devices_;
  std::set<double> counted_intervals_;
  double test_count_ = 0;
  size_t variant_count_ = 0;
  bool found_mistake_ = false;
};

}  // namespace

Picks SubsystemLists::PicksOf(Choices choices) const {
  Picks picks{};
  for (size_t list = 0; list < kListCount; ++list) {
    if (const std::optional<uint32_t> decision = lists[list].decision)
      picks[list] = choices[*decision];
  }
  return picks;
}

FunctionModel::FunctionModel(const Field& model)
    : catalogue{.mission = model["mission_time"].Number(),
                .trip_cost = model["spurious_trip_cost"].Number()} {
  if (model["subsystems"].Count() > kMostSubsystems)
    model["subsystems"][kMostSubsystems].Refuse("a function can have at most 50 subsystems");

  Reader reader(model);
  uint32_t decision_count = 0;
  for (const Field& field : model["subsystems"].Items()) {
    SubsystemLists& subsystem = subsystems.emplace_back();
    subsystem.name = field["name"].Text();
    catalogue.variants.push_back(reader.ReadSubsystem(field, subsystem));

    constexpr std::array kSuffixes = {" device", " vote", " test"};
    for (size_t list = 0; list < kListCount; ++list) {
      OptionList& options = subsystem.lists[list];
      options.name = subsystem.name + kSuffixes[list];
      if (options.size() > 1) options.decision = decision_count++;
    }
  }
  if (reader.found_mistake()) throw Stop(SY_BAD_INPUT);
}

void FunctionModel::Translate(Choices choices, std::vector<uint32_t>& design) const {
  design.resize(subsystems.size());
  for (size_t s = 0; s < subsystems.size(); ++s)
    design[s] = subsystems[s].VariantOf(subsystems[s].PicksOf(choices));
}

}  // namespace steelyard::safety_function
