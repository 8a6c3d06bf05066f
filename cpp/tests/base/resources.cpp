#include "base/resources.hpp"

#include <unistd.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>

namespace {

/// The limits in a file system that holds just these files.
screenwave::detail::GroupLimits limits_among(const std::map<std::string, std::string>& files) {
    const std::filesystem::path root =
        std::filesystem::temp_directory_path() / ("screenwave-" + std::to_string(getpid()));
    for (const auto& [name, text] : files) {
        std::filesystem::create_directories((root / name).parent_path());
        std::ofstream(root / name) << text << '\n';
    }
    const auto limits = screenwave::detail::group_limits(root);
    std::filesystem::remove_all(root);
    return limits;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(resources)

BOOST_AUTO_TEST_CASE(the_tightest_of_a_batch_jobs_nested_groups_counts) {
    const auto limits = limits_among({
        {"proc/self/cgroup", "0::/batch/job/step"},
        {"proc/self/mountinfo",
         "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
         "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate"},
        {"sys/fs/cgroup/batch/cpu.max", "800000 100000"},
        {"sys/fs/cgroup/batch/job/cpu.max", "125000 50000"},
        {"sys/fs/cgroup/batch/job/memory.max", "4000"},
        {"sys/fs/cgroup/batch/job/memory.current", "1500"},
        {"sys/fs/cgroup/batch/job/memory.stat", "anon 1200\ninactive_file 200\nactive_file 100"},
        {"sys/fs/cgroup/batch/job/step/cpu.max", "max 100000"},
        {"sys/fs/cgroup/batch/job/step/memory.max", "max"},
    });
    BOOST_CHECK_EQUAL(limits.processors, 2.5);
    BOOST_CHECK_EQUAL(limits.spare_bytes, 2800);
}

BOOST_AUTO_TEST_CASE(a_container_of_the_first_version_sees_its_group_at_the_top) {
    const auto limits = limits_among({
        {"proc/self/cgroup", "5:cpuset:/other\n4:memory:/docker/a1\n3:cpu,cpuacct:/docker/a1"},
        {"proc/self/mountinfo",
         "31 30 0:27 /docker/a1 /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"
         "32 30 0:28 /docker/a1 /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory"},
        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000"},
        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000"},
        {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9000"},
        {"sys/fs/cgroup/memory/memory.usage_in_bytes", "2000"},
        {"sys/fs/cgroup/memory/memory.stat", "inactive_file 1\ntotal_inactive_file 500"},
    });
    BOOST_CHECK_EQUAL(limits.processors, 0.5);
    BOOST_CHECK_EQUAL(limits.spare_bytes, 7500);
}

BOOST_AUTO_TEST_CASE(no_files_or_no_quota_mean_no_limit) {
    BOOST_CHECK(std::isinf(limits_among({}).spare_bytes));
    const auto limits = limits_among({
        {"proc/self/cgroup", "1:cpu:/"},
        {"proc/self/mountinfo", "31 30 0:27 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu"},
        {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1"},
        {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000"},
    });
    BOOST_CHECK(std::isinf(limits.processors));
}

BOOST_AUTO_TEST_CASE(more_memory_than_any_machine_has_is_refused_in_words) {
    BOOST_CHECK_EXCEPTION(screenwave::detail::require_memory(1e18, "the job", "do less"),
                          std::bad_alloc, [](const std::bad_alloc& error) {
                              return std::string(error.what()).starts_with("the job would take");
                          });
}

BOOST_AUTO_TEST_SUITE_END()
