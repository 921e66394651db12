/* Control groups, as files made up in a scratch directory. */
#include "system/cpu_quota.h"

#include "support/shell.h"

SHELL_SUITE(cpu_quota);

/* The commands run where the hierarchies are mounted. */
#define EXPECT_QUOTA(groups, commands, cores)                                                      \
    do {                                                                                           \
        PREPARE("mkdir -p proc/self sys/fs/cgroup; printf '" groups "' >proc/self/cgroup\n"        \
                "cd sys/fs/cgroup; " commands);                                                    \
        cr_assert_eq(cpu_quota("."), cores, "%zu", cpu_quota("."));                                \
    } while (0)

Test(cpu_quota, version_2)
{
    cr_assert_eq(cpu_quota("."), SIZE_MAX);
    EXPECT_QUOTA("0::/\\n", "echo max 100000 >cpu.max", SIZE_MAX);
    EXPECT_QUOTA("0::/\\n", "echo 800000 100000 >cpu.max", 8);
    EXPECT_QUOTA("0::/a:b/c d\\n", "mkdir -p 'a:b/c d'; echo 450000 100000 >'a:b/c d/cpu.max'", 5);
    EXPECT_QUOTA("0::/a:b/c d", "echo 1000 100000 >a:b/cpu.max", 1);
    EXPECT_QUOTA("0::/../other\\n", "", SIZE_MAX);
}

Test(cpu_quota, version_1)
{
#define GROUPS "4:cpuset:/x\\n3:cpuacct,cpu:/docker/1\\n1:name=systemd:/x\\n0::/\\n"
#define QUOTA(group, time)                                                                         \
    "mkdir -p " group "; cd " group "; echo " time                                                 \
    " >cpu.cfs_quota_us; echo 50000 >cpu.cfs_period_us"
    EXPECT_QUOTA(GROUPS, QUOTA("cpu/x", "50000"), SIZE_MAX);
    EXPECT_QUOTA(GROUPS, QUOTA("cpu", "-1"), SIZE_MAX);
    EXPECT_QUOTA(GROUPS, QUOTA("cpu", "200000"), 4);
    EXPECT_QUOTA(GROUPS, QUOTA("cpu/docker/1", "100001"), 3);
}

Test(cpu_quota, nonsense_is_no_quota)
{
    EXPECT_QUOTA("\\n:\\nx\\n", "echo 1 1 >cpu.max", SIZE_MAX);
    EXPECT_QUOTA("0::/\\n", "echo 5 0 >cpu.max", SIZE_MAX);
    EXPECT_QUOTA("0::/\\n", "echo 5 >cpu.max", SIZE_MAX);
    EXPECT_QUOTA("0::/\\n", "echo 9223372036854775807 1 >cpu.max", SIZE_MAX);
    EXPECT_QUOTA("0::/\\n", "echo 99999999999999999999 1 >cpu.max", SIZE_MAX);
}
