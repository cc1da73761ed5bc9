#include "framework/evaluation/team.h"

#include <fmt/core.h>

#include "framework/evaluation/stored_remarks.h"
#include "framework/loader/host_module.h"
#include "steelyard/internal.pb.h"

namespace steelyard {
namespace {

template <class Number>
std::string BytesOf(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

template <class Number>
std::vector<Number> NumbersOf(const std::string& bytes) {
  std::vector<Number> numbers(bytes.size() / sizeof(Number));
  bytes.copy(reinterpret_cast<char*>(numbers.data()), numbers.size() * sizeof(Number));
  return numbers;
}

proto::RankRequest RequestFor(const Evaluator::Plan& plan) {
  proto::RankRequest request;
  for (const size_t metric : plan.metrics) request.add_metrics(static_cast<uint32_t>(metric));
  return request;
}

}  // namespace

Team::Team() {
  if (!std::filesystem::exists(LibraryFolder() / "host/mpi.so"))
    throw InputError(
        "--mpi: this Steelyard was built without MPI; docs/clusters.md says how to add it");
  ranks_.reset(reinterpret_cast<JoinRanks*>(LoadHostModule("mpi"))());
  // Under another MPI's launcher each process would run the whole case alone, and all would write.
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (ranks_->count() == 1 &&
        std::strtol(TextOrEmpty(std::getenv(variable)).c_str(), nullptr, 10) > 1)
      throw InputError(
          "--mpi: the job was started by another MPI than the one that Steelyard was built with");
  }
}

Team::~Team() {
  for (int rank = 1; rank < ranks_->count() && Leads(); ++rank) {
    if (rank <= asked_) ranks_->Receive(rank);
    ranks_->Send(rank, "");
  }
}

void Team::BeginPreparing(const Evaluator::Plan& plan) {
  proto::RankRequest request = RequestFor(plan);
  request.set_case_sha256(identity_);
  while (asked_ + 1 < ranks_->count()) ranks_->Send(++asked_, request.SerializeAsString());
}

std::vector<std::string> Team::Collect(const Evaluator& evaluator) {
  std::vector<proto::RankReply> replies(std::exchange(asked_, 0));
  for (size_t i = 0; i < replies.size(); ++i)
    replies[i].ParseFromString(ranks_->Receive(static_cast<int>(i + 1)));
  std::vector<std::string> values;
  for (proto::RankReply& reply : replies) {
    const std::string failure = fmt::format("rank {}: {}", values.size() + 1, reply.failure());
    if (reply.bad_input()) throw InputError(failure);
    if (!reply.failure().empty()) throw Failure(failure);
    AdoptRemarks(reply.remarks(), evaluator);
    values.push_back(std::move(*reply.mutable_values()));
  }
  return values;
}

void Team::Evaluate(const Evaluator& evaluator, const Evaluator::Plan& plan, size_t count,
                    const uint32_t* choices, uint64_t seed, std::vector<double>& values) {
  // Dealt out like cards, since neighbours in a batch tend to cost alike.
  const size_t hands = std::min<size_t>(ranks_->count(), count), width = evaluator.decision_count();
  const auto size_of = [&](size_t hand) { return (count - hand + hands - 1) / hands; };
  const auto dealt = [&](size_t hand) {
    std::vector<uint32_t> own;
    for (size_t row = hand; row < count; row += hands)
      own.insert(own.end(), choices + row * width, choices + (row + 1) * width);
    return own;
  };
  proto::RankRequest request = RequestFor(plan);
  request.set_seed(seed);
  for (size_t hand = 1; hand < hands; ++hand) {
    request.set_count(static_cast<uint32_t>(size_of(hand)));
    request.set_choices(BytesOf(dealt(hand)));
    ranks_->Send(++asked_, request.SerializeAsString());
  }
  std::vector<double> own;
  try {
    evaluator.EvaluateHere(plan, size_of(0), dealt(0).data(), seed, own);
  } catch (const Cancelled&) {
    Collect(evaluator);
    throw;
  }
  const std::vector<std::string> others = Collect(evaluator);
  values.resize(plan.metrics.size() * count);
  for (size_t hand = 0; hand < hands; ++hand) {
    if (hand > 0) own = NumbersOf<double>(others[hand - 1]);
    for (size_t slot = 0, at = 0; slot < plan.metrics.size(); ++slot) {
      for (size_t row = hand; row < count; row += hands) values[slot * count + row] = own.at(at++);
    }
  }
}

void Team::Serve(const std::function<const Evaluator&(const std::string&)>& open) {
  const Evaluator* evaluator = nullptr;
  for (std::string message; !(message = ranks_->Receive(0)).empty();) {
    proto::RankRequest request;
    request.ParseFromString(message);
    proto::RankReply reply;
    try {
      if (evaluator == nullptr) evaluator = &open(request.case_sha256());
      const Evaluator::Plan plan =
          evaluator->MakePlan({request.metrics().begin(), request.metrics().end()});
      std::vector<double> values;
      if (!request.case_sha256().empty()) evaluator->Prepare(plan);
      evaluator->EvaluateHere(plan, request.count(), NumbersOf<uint32_t>(request.choices()).data(),
                              request.seed(), values);
      reply.set_values(BytesOf(values));
      *reply.mutable_remarks() = StoreRemarks(*evaluator);
    } catch (const std::exception& error) {
      reply.set_failure(AsMessage(error.what()));
      reply.set_bad_input(dynamic_cast<const InputError*>(&error) != nullptr);
    }
    ranks_->Send(0, reply.SerializeAsString());
  }
}

}  // namespace steelyard
