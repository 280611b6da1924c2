/* A torque controller with static state, which a restart has to rebuild. Environment variables make it misbehave on cue.
   Preloaded, the same library also makes the n-th fsync of a process kill it or fail. */
#define _GNU_SOURCE
#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static double cue(const char *name)
{
    return getenv(name) ? atof(getenv(name)) : INFINITY;
}

void DISCON(float *swap, int *fail, const char *input, const char *root, char *message)
{
    static float speed;
    static int calls;
    const float time = swap[1];
    const int second = strstr(root, ".T2") != NULL;

    speed = calls++ == 0 ? swap[19] : speed + 0.02f * (swap[19] - speed);
    swap[34] = 1;
    swap[46] = 2.1f * speed * speed * (1 + 0.05f * sinf(0.03f * calls));
    *fail = 0;

    if (time >= cue("KILL_AT_TIME"))
        raise(SIGKILL);
    if (time >= cue("NAN_AT_TIME") && second)
        swap[46] = NAN;

    /* Slows the run down for as long as a file named "slow" exists, and says so by making one named "slowed". */
    if (time >= 10 && access("slow", F_OK) == 0) {
        fclose(fopen("slowed", "w"));
        usleep(20000);
    }
}

int fsync(int descriptor)
{
    static int calls;
    calls++;
    if (calls == cue("KILL_AT_FSYNC"))
        raise(SIGKILL);
    if (calls >= cue("FULL_AT_FSYNC")) {
        errno = ENOSPC;
        return -1;
    }
    return syscall(SYS_fsync, descriptor);
}
