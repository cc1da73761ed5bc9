#include "framework/loader/crash_report.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <utility>

#include "framework/support/errors.h"

namespace steelyard {
namespace {

bool reporting = false;
thread_local const char* current = nullptr;

// A stack that has overflowed cannot run the handler.
struct SignalStack {
  SignalStack() {
    const stack_t stack{.ss_sp = bytes->data(), .ss_size = bytes->size()};
    sigaltstack(&stack, nullptr);
  }
  ~SignalStack() {
    const stack_t none{.ss_flags = SS_DISABLE};
    sigaltstack(&none, nullptr);
  }

  std::unique_ptr<std::array<char, 1 << 16>> bytes =
      std::make_unique_for_overwrite<std::array<char, 1 << 16>>();
};

[[noreturn]] void Blame(const char* culprit, const char* what, const char* detail) {
  // Several threads often meet the same fault. One reports it.
  static std::atomic_flag taken;
  while (taken.test_and_set()) pause();
  for (const char* text : {"\n", culprit, what, detail, "\n"}) {
    if (write(2, text, std::strlen(text)) < 0) break;
  }
  _exit(kFailure);
}

// For a thread that a plugin has started itself: the first library on the stack that is a plugin.
const char* PluginOnStack() {
  std::array<void*, 64> frames{};
  const int count = backtrace(frames.data(), frames.size());
  for (int i = 0; i < count; ++i) {
    Dl_info place{};
    void* library =
        dladdr(frames[i], &place) != 0 ? dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
    if (library != nullptr && dlsym(library, "steelyard_plugin") != nullptr) return place.dli_fname;
  }
  return nullptr;
}

void OnFatalSignal(int signal) {
  if (const char* culprit = current != nullptr ? current : PluginOnStack())
    Blame(culprit, " crashed: ", strsignal(signal));
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void ReportPluginCrashes() {
  // A sanitizer has more to say about a crash.
#ifndef STEELYARD_SANITIZED
  reporting = true;
#endif
  struct sigaction action {};
  action.sa_handler = OnFatalSignal;
  action.sa_flags = SA_ONSTACK;
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP}) {
    if (reporting) sigaction(signal, &action, nullptr);
  }
  std::atexit([] {
    if (current != nullptr) Blame(current, " crashed: ", "it ended the process");
  });
}

PluginCall::PluginCall(const char* culprit) : outer_(std::exchange(current, culprit)) {
  if (reporting) thread_local const SignalStack stack;
}

PluginCall::~PluginCall() { current = outer_; }

}  // namespace steelyard
