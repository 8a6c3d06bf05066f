// How far the long work of the calling thread has come, for an interrupt check to read.
#pragma once

#include <optional>

namespace screenwave::detail {

struct Progress {
    const char* stage;  ///< such as "factoring"
    double unknowns;
    double fraction;  ///< of this stage, from 0 to 1
};

/// That of the innermost stage that the calling thread is in.
std::optional<Progress> progress();

class Stage {
  public:
    Stage(const char* name, double unknowns);
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;
    ~Stage();

    /// Only the thread that made the stage may call this.
    void reach(double fraction) { progress_.fraction = fraction; }

  private:
    Progress progress_;
    const Progress* outer_;
};

}  // namespace screenwave::detail
