// Steelyard inside another program. Link Steelyard::host; docs/library.md has a whole example.
//
//   const Plugins plugins;
//   Study study(plugins, {.path = "plant.txtpb"});
//   const proto::Result result = study.Run().Message();
//
// The library prints nothing, handles no signal and never ends the process. It speaks through an
// Observer and through the exceptions of engine/errors.h; those of the standard library, such as
// std::bad_alloc, can come too. Any number of studies may run at once, each on its own thread.
//
// The structs grow only at their end, so fill them by field name.
#ifndef STEELYARD_ENGINE_H_
#define STEELYARD_ENGINE_H_

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "steelyard/engine/errors.h"
#include "steelyard/engine/observer.h"
#include "steelyard/result.pb.h"

namespace steelyard::engine {

// The host's own way to the inside of these classes.
struct Internals;

struct PluginOptions {
  // Further folders or .so files. They come after the bundled plugins and after those of the
  // variable STEELYARD_PLUGIN_PATH, and the first plugin of a role and name wins.
  std::vector<std::filesystem::path> plugin_path = {};
  // The folder of the bundled plugins. If empty, it is steelyard/ beside this library.
  std::filesystem::path library_folder = {};
};

// The plugins that studies can use. Load them once: copies are cheap, and threads may share one.
// Their code stays in the process until it ends.
class [[gnu::visibility("default")]] Plugins {
 public:
  // Throws CaseError if an entry of `plugin_path` does not exist.
  explicit Plugins(const PluginOptions& options = {});

  // Why each library that could not serve was skipped. A result has those that its case met.
  std::vector<std::string> Warnings() const;

 private:
  friend Internals;
  struct State;
  std::shared_ptr<const State> state_;
};

// A case, from a file or from a string. Or the files of a model that needs none, such as plant.xml.
struct Case {
  // The file. With `text` it is not opened and may be empty: it then only gives the case its name
  // in messages, and the folder in which the files that the case names are looked for.
  std::filesystem::path path = {};
  // The case itself, as protobuf text or as JSON.
  std::optional<std::string> text = {};
  // Changes, each as for --set: "constraints[0].max=4000", "seed=7".
  std::vector<std::string> settings = {};
  // The further files of a model that has several.
  std::vector<std::filesystem::path> more_paths = {};
  // As --mission-time: it sets the model's field mission_time.
  std::optional<double> mission_time = {};
};

struct RunOptions {
  // At most so many threads work on this study; 0 is one for each core. It never changes a result.
  size_t threads = 0;
  // Seconds after which the search stops, and the best designs so far are ranked.
  std::optional<double> time_limit = {};
  // Adds the criteria's tables, curves and graphs, which a report shows.
  bool details = false;
  // A file that keeps the search's state, and from which a later run goes on.
  std::filesystem::path checkpoint = {};
  // As --sweep: "constraints[0].max=0:4000:5". The time limit is then for each search.
  std::string sweep = {};
  // At most so many further searches narrow down where the winner of a sweep changes.
  size_t sweep_refine = 100;
};

// What a study found. It needs neither the study nor the plugins any more. Copies are cheap, and
// threads may share one.
class [[gnu::visibility("default")]] Result {
 public:
  // See result.proto. It is built at each call, so keep it in a variable.
  proto::Result Message() const;
  // The same, in the bytes that `steelyard run --json` prints.
  std::string Json() const;
  // If not, the scenarios only show how near the study came. A winner of a sweep counts too.
  bool HasFeasibleScenario() const;
  // Writes .json, .csv, .xlsx or .html, whole or not at all. Throws CaseError for another suffix,
  // or for a path that is an input of the study or plainly cannot be written; Failure otherwise.
  void Save(const std::filesystem::path& path) const;

 private:
  friend Internals;
  friend class Study;
  struct State;
  explicit Result(std::shared_ptr<State> state);
  std::shared_ptr<State> state_;
};

// A case that has been read and checked. Use it from one thread at a time.
class [[gnu::visibility("default")]] Study {
 public:
  // Does what `steelyard check` does, and throws one CaseError with every mistake that it finds.
  // `observer` may be null, and must otherwise outlive this object.
  Study(const Plugins& plugins, const Case& source, Observer* observer = nullptr);
  Study(Study&& other) noexcept;
  Study& operator=(Study&& other) noexcept;
  ~Study();

  // The files that have been read, as absolute paths.
  std::vector<std::filesystem::path> Inputs() const;
  // Those that are known so far.
  std::vector<std::string> Warnings() const;

  // Searches, evaluates and ranks. If the observer stops the search, the result has the best
  // designs so far and says `search.cut_short`; if it stops any other step, this throws Cancelled.
  // A study runs once, and a second call throws std::logic_error.
  Result Run(const RunOptions& options = {});

 private:
  friend Internals;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace steelyard::engine

#endif  // STEELYARD_ENGINE_H_
