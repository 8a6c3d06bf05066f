#include "base/resources.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>
#include <thread>
#include <vector>

#include "base/message.hpp"

namespace screenwave::detail {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

using Words = std::vector<std::string>;

Words split(const std::string& text, char separator) {
    Words words;
    std::istringstream stream(text);
    for (std::string word; std::getline(stream, word, separator);) {
        words.push_back(word);
    }
    return words;
}

bool lists(const std::string& commas, const std::string& word) {
    return ("," + commas + ",").find("," + word + ",") != std::string::npos;
}

/// A missing file has none, and neither has "max" or -1, which both mean no limit.
std::optional<double> next_number(std::istream& file) {
    file.imbue(std::locale::classic());
    double value = 0.0;
    return file >> value && value >= 0 ? std::optional(value) : std::nullopt;
}

/// The first number of a file, or the one that follows a word.
std::optional<double> number_in(const std::string& path, const std::string& after = "") {
    std::ifstream file(path);
    for (std::string word; word != after && file >> word;) {
    }
    return next_number(file);
}

/// The path of the process's group, in the first version's hierarchy for a controller, or with no
/// controller in the second version's only hierarchy.
std::optional<std::string> own_group(const std::string& root, const std::string& controller) {
    std::ifstream file(root + "/proc/self/cgroup");
    for (std::string line; std::getline(file, line);) {  // id:controllers:path
        const std::size_t first = line.find(':') + 1;
        const std::size_t second = line.find(':', first);
        if (second != std::string::npos && lists(line.substr(first, second - first), controller)) {
            return line.substr(second + 1);
        }
    }
    return std::nullopt;
}

/// The folders of that group and of each group above it, as far as they are mounted.
Words group_folders(const std::string& root, const std::string& controller) {
    const std::optional<std::string> group = own_group(root, controller);
    Words folders;
    std::ifstream mounts(root + "/proc/self/mountinfo");
    for (std::string line; group && std::getline(mounts, line);) {
        // id parent device top folder ... type source options
        const Words words = split(line, ' ');
        if (words.size() < 8 ||
            words[words.size() - 3] != (controller.empty() ? "cgroup2" : "cgroup") ||
            !(controller.empty() || lists(words.back(), controller))) {
            continue;
        }
        const std::string top = words[3] == "/" ? "" : words[3];
        if (!(*group + "/").starts_with(top + "/")) {
            continue;
        }
        std::string folder = root + words[4] + "/";
        folders.push_back(folder);
        for (const std::string& name : split(group->substr(top.size()), '/')) {
            if (!name.empty()) {
                folders.push_back(folder += name + "/");
            }
        }
    }
    return folders;
}

/// Cached files count as used, but give way.
double spare_in(const std::string& folder, const char* limit, const char* usage,
                const std::string& prefix) {
    const std::optional<double> most = number_in(folder + limit);
    if (!most) {
        return unlimited;
    }
    const std::string statistics = folder + "memory.stat";
    return *most - number_in(folder + usage).value_or(0) +
           number_in(statistics, prefix + "active_file").value_or(0) +
           number_in(statistics, prefix + "inactive_file").value_or(0);
}

double spare_under(decltype(RLIMIT_AS) resource, double used) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return unlimited;
    }
    return static_cast<double>(limit.rlim_cur) - used;
}

}  // namespace

GroupLimits group_limits(const std::string& root) {
    GroupLimits allowed{.processors = unlimited, .spare_bytes = unlimited};
    const auto add_quota = [&](std::optional<double> quota, std::optional<double> period) {
        if (quota && period && *period > 0) {
            allowed.processors = std::min(allowed.processors, *quota / *period);
        }
    };
    const auto add_memory = [&](double spare) {
        allowed.spare_bytes = std::min(allowed.spare_bytes, spare);
    };
    for (const std::string& folder : group_folders(root, "")) {
        std::ifstream quota_and_period(folder + "cpu.max");
        const std::optional<double> quota = next_number(quota_and_period);
        add_quota(quota, next_number(quota_and_period));
        add_memory(spare_in(folder, "memory.max", "memory.current", ""));
    }
    for (const std::string& folder : group_folders(root, "cpu")) {
        add_quota(number_in(folder + "cpu.cfs_quota_us"), number_in(folder + "cpu.cfs_period_us"));
    }
    for (const std::string& folder : group_folders(root, "memory")) {
        add_memory(spare_in(folder, "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"));
    }
    return allowed;
}

int available_processors() {
    double count = std::thread::hardware_concurrency();
#ifdef __linux__
    if (cpu_set_t mask; sched_getaffinity(0, sizeof(mask), &mask) == 0) {
        count = CPU_COUNT(&mask);
    }
#endif
    return std::max(1, static_cast<int>(std::min(count, std::ceil(group_limits().processors))));
}

double available_memory() {
    const auto used = [](const char* name) {
        return 1024 * number_in("/proc/self/status", name).value_or(0);
    };
    // What other processes hold is not subtracted: it may be paged out, or soon be freed.
    const double machine =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    return std::max(0.0, std::min({machine - used("RssAnon:"), group_limits().spare_bytes,
                                   spare_under(RLIMIT_AS, used("VmSize:")),
                                   spare_under(RLIMIT_DATA, used("VmData:"))}));
}

void require_memory(double bytes, const std::string& what, const std::string& advice) {
    if (bytes < least_checked_bytes) {
        return;
    }
    if (const double available = available_memory(); bytes > available) {
        throw NotEnoughMemory(message(what, " would take ", gigabytes(bytes),
                                      " of memory, and this process may have only ",
                                      gigabytes(available), " more; ", advice));
    }
}

}  // namespace screenwave::detail
