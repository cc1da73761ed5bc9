#include "framework/cli/commands.h"
#include "framework/study/stored_result.h"

namespace steelyard {

int ReportCommand(const std::string& path, Delivery delivery) {
  delivery.Check({path});
  Outcome outcome = ReadResult(path);
  // So that an interrupt leaves no half-written temporary file.
  CatchInterrupts();
  delivery.keeps_details = true;
  delivery.Deliver(outcome);
  return WasInterrupted() ? kInterrupted : kSuccess;
}

}  // namespace steelyard
