// The processors and the memory that this process may use.
//
// A container or a batch job often has far less than its machine. Linux says so in the process's
// control groups and resource limits, and ends a process that passes the first without a word.
#pragma once

#include <memory>
#include <new>
#include <string>

namespace screenwave::detail {

/// What the control groups of a process allow. Each is infinite where there is no limit.
struct GroupLimits {
    double processors;
    double spare_bytes;
};

/// Reads control groups of either version. `root` stands for the root of the file system.
GroupLimits group_limits(const std::string& root = "");

/// The processors of the affinity mask, or the CPU quota rounded up if that is fewer.
int available_processors();

/// The further bytes that the machine, the control groups and the resource limits all leave.
double available_memory();

/// A request that was refused before it was tried.
class NotEnoughMemory : public std::bad_alloc {
  public:
    explicit NotEnoughMemory(const std::string& text)
        : text_(std::make_shared<std::string>(text)) {}
    [[nodiscard]] const char* what() const noexcept override { return text_->c_str(); }

  private:
    std::shared_ptr<const std::string> text_;
};

/// Smaller requests are not checked: reading the limits would take longer than filling them.
constexpr double least_checked_bytes = 2e7;

/// Throws NotEnoughMemory unless so many further bytes are available. The message is
/// "<what> would take ... GB, and ...; <advice>".
void require_memory(double bytes, const std::string& what, const std::string& advice);

}  // namespace screenwave::detail
