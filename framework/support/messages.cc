#include "framework/support/messages.h"

#include <cstdio>
#include <cstdlib>
#include <sstream>

#include "framework/support/run_control.h"
#include "framework/support/text.h"

namespace steelyard {

namespace {

bool warnings_are_silenced = false;

}  // namespace

void SilenceWarnings() { warnings_are_silenced = true; }

bool UsesColour(int descriptor) {
  const char* refused = std::getenv("NO_COLOR");
  return IsCapableTerminal(descriptor) && (refused == nullptr || *refused == '\0');
}

void PrintMessage(std::string_view text) {
  std::istringstream lines{std::string(text)};
  for (std::string line; std::getline(lines, line);)
    std::fputs((Printable(line) + "\n").c_str(), stderr);
}

void PrintWarning(std::string_view text) {
  if (warnings_are_silenced) return;
  std::fputs(UsesColour(2) ? "\x1b[33mwarning:\x1b[0m " : "warning: ", stderr);
  PrintMessage(Printable(text));
}

}  // namespace steelyard
