/* A controller that goes wrong in the way that HOW names, on the second turbine, in the call that WHEN names. */
#include <err.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static int is(const char *variable, const char *value)
{
    return getenv(variable) && strcmp(getenv(variable), value) == 0;
}

static int recurse(volatile char *previous)
{
    volatile char frame[512] = {*previous};
    return frame[0] ? 0 : recurse(frame) + 1;
}

static void *fault(void *address)
{
    *(volatile int *)address = 1;
    return NULL;
}

static void misbehave(float *swap)
{
    volatile char start = 0;
    pthread_t helper;
    if (is("HOW", "null")) fault(NULL);
    if (is("HOW", "recursion")) recurse(&start);
    if (is("HOW", "overrun")) swap[3300] = 1;
    if (is("HOW", "arithmetic")) raise(SIGFPE);
    if (is("HOW", "bus")) raise(SIGBUS);
    if (is("HOW", "abort")) abort();
    if (is("HOW", "exit")) exit(0);
    if (is("HOW", "_exit")) _exit(7);
    if (is("HOW", "errx")) errx(0, "giving up");
    if (is("HOW", "thread")) {
        pthread_create(&helper, NULL, fault, NULL);
        pthread_join(helper, NULL);
    }

    /* The C library notices this while it holds the heap's lock. */
    if (is("HOW", "heap")) {
        char *volatile block = malloc(8000), *volatile next = malloc(8000);
        memset(block, 0, 8016);
        free(block);
        free(next);
    }

    /* No fault: the exit is a child's. */
    if (is("HOW", "child")) {
        if (fork() == 0) _exit(0);
        wait(NULL);
    }
}

__attribute__((constructor)) static void on_loading(void)
{
    if (is("WHEN", "loading")) misbehave(NULL);
}

static int is_second;

__attribute__((destructor)) static void on_unloading(void)
{
    if (is("WHEN", "unloading") && is_second) misbehave(NULL);
}

void DISCON(float *swap, int *fail, const char *input, const char *root, char *message)
{
    const int is_later = swap[1] > 5.045f && swap[1] < 5.055f;
    const int due = is("WHEN", "first") ? swap[0] == 0 : is("WHEN", "last") ? swap[0] < 0 : is("WHEN", "later") && is_later;
    is_second = strstr(root, ".T2") != NULL;
    if (due && is_second) misbehave(swap);
}
