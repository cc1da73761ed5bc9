// MPI ends the whole job, with a message, on any error of its own or when a rank dies.

#include <mpi.h>

#include <chrono>
#include <thread>

#include "framework/modules/ranks.h"

namespace steelyard {
namespace {

class MpiRanks : public Ranks {
 public:
  MpiRanks() {
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted);
    MPI_Comm_rank(MPI_COMM_WORLD, &own_);
    MPI_Comm_size(MPI_COMM_WORLD, &count_);
  }
  MpiRanks(const MpiRanks&) = delete;
  MpiRanks& operator=(const MpiRanks&) = delete;
  ~MpiRanks() override { MPI_Finalize(); }

  int own() const override { return own_; }
  int count() const override { return count_; }

  void Send(int to, const std::string& message) override {
    MPI_Send(message.data(), static_cast<int>(message.size()), MPI_BYTE, to, 0, MPI_COMM_WORLD);
  }

  std::string Receive(int from) override {
    // A blocking receive spins, and would take a core from the ranks that have work.
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = Clock::now();
    MPI_Status status;
    for (int there = 0; MPI_Iprobe(from, 0, MPI_COMM_WORLD, &there, &status), there == 0;) {
      if (Clock::now() - start > std::chrono::milliseconds(1))
        std::this_thread::sleep_for(std::chrono::microseconds(100));
    }
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    std::string message(size, '\0');
    MPI_Recv(message.data(), size, MPI_BYTE, from, 0, MPI_COMM_WORLD, &status);
    return message;
  }

 private:
  int own_ = 0, count_ = 1;
};

}  // namespace
}  // namespace steelyard

extern "C" [[gnu::visibility("default")]] steelyard::Ranks* steelyard_module() {
  return new steelyard::MpiRanks;
}
