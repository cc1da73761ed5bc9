// If a plugin brings the process down, the last message names it.
#ifndef STEELYARD_FRAMEWORK_LOADER_CRASH_REPORT_H_
#define STEELYARD_FRAMEWORK_LOADER_CRASH_REPORT_H_

namespace steelyard {

// From here on a fatal signal, or a call of exit, inside a PluginCall ends the run with status 1.
void ReportPluginCrashes();

// Marks this thread as being inside a plugin.
class PluginCall {
 public:
  // `culprit` lives as long as the process, or at least as this object.
  explicit PluginCall(const char* culprit);
  PluginCall(const PluginCall&) = delete;
  PluginCall& operator=(const PluginCall&) = delete;
  ~PluginCall();

 private:
  const char* outer_;
};

}  // namespace steelyard

#endif  // STEELYARD_FRAMEWORK_LOADER_CRASH_REPORT_H_
