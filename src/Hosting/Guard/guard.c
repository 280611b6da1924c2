/* Calls foreign code so that its crash, or its call of exit, comes back to the caller as an outcome. See docs/controllers.md.
   This is C because .NET can neither handle a signal in native code nor jump out of one. It needs Linux, glibc and 64 bits. */
#include "guard.h"

#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    SIGNAL_STACK_BYTES = 128 << 10, /* Our handler needs little, but the runtime's, to which it passes faults on, runs there too. */
    RECOVERY_SECONDS = 2,           /* A thread that can come back from a crash does so in milliseconds. */
    UNWINDING_SECONDS = 60,         /* Longer than ranks wait for each other after a failure. */
    LAST_RESORT_SECONDS = 30,       /* Long enough to complete a rank's binary tables. */
};

/* These two are mirrored in Guest.cs. */
enum ending { RUNNING, SIGNALLED, EXITED, EXITED_UNSEEN };

struct guest {
    volatile int ending, code; /* How its code ended, with the signal or the exit status. */
    int has_threads;           /* Threads that it has started point here, and may outlive it. */
    _Atomic pthread_t caller;  /* The thread that is in a call of it, if any. */
    const char *epitaph;       /* The message for a crash from which its thread cannot come back. */
};

/* What a thread is doing. */
struct thread {
    struct guest *volatile guest; /* Whose code it runs, if any. */
    sigjmp_buf *volatile escape;  /* Where it can go if that code ends. */
    bool watches_exit, is_guests; /* The latter if the guest has started it. */
    char signal_stack[SIGNAL_STACK_BYTES];
};

static const int fatal_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGSYS};
static struct sigaction earlier_actions[NSIG];
static pthread_key_t thread_key;
static pid_t host;
static sem_t first_crash;
static struct guest *_Atomic first_to_crash;
static atomic_int stranded_threads, final_status = -1;
static void (*last_resort)(void);

extern void *__dso_handle;
extern int __cxa_thread_atexit_impl(void (*)(void *), void *, void *);

/* Leaves the guest's code for good. Returns only if this thread runs none, or has no way out. */
static void end_guest(enum ending ending, int code)
{
    struct thread *thread = pthread_getspecific(thread_key);
    if (!thread || !thread->guest || getpid() != host || !(thread->escape || thread->is_guests))
        return;

    struct guest *guest = thread->guest, *none = NULL;
    if (guest->ending == RUNNING) {
        guest->code = code;
        guest->ending = ending;
    }

    atomic_compare_exchange_strong(&first_to_crash, &none, guest);
    stranded_threads += !thread->is_guests;
    if (guest->ending == SIGNALLED && last_resort)
        abandon_heap();
    sem_post(&first_crash);
    if (thread->escape)
        siglongjmp(*thread->escape, 1);

    /* The caller may be waiting for this thread. If there is none, the next will find that the guest has ended. */
    const pthread_t caller = guest->caller;
    if (caller)
        pthread_kill(caller, SIGTRAP);
    for (;;)
        pause();
}

static void on_fatal_signal(int number, siginfo_t *origin, void *context)
{
    if (final_status >= 0)
        _exit(final_status);

    /* A signal that another process has sent is not the guest's doing. */
    if (origin->si_code > 0 || origin->si_pid == host) {
        sigset_t in_handler;
        pthread_sigmask(SIG_SETMASK, &((ucontext_t *)context)->uc_sigmask, &in_handler);
        end_guest(SIGNALLED, number);
        pthread_sigmask(SIG_SETMASK, &in_handler, NULL);

        /* What fails after a crash has probably met the memory that the guest spoilt. */
        if (first_to_crash && last_resort && getpid() == host)
            for (stranded_threads++;;)
                pause();
    }

    const struct sigaction *earlier = &earlier_actions[number];
    if (earlier->sa_handler == SIG_DFL || earlier->sa_handler == SIG_IGN) {
        sigaction(number, earlier, NULL);
        raise(number);
    } else if (earlier->sa_flags & SA_SIGINFO) {
        earlier->sa_sigaction(number, origin, context);
    } else {
        earlier->sa_handler(number);
    }
}

/* Catches a call of exit that is not redirected: from the C library itself, or from a library that the guest loads later.
   exit begins with its thread's destructors, the latest first, so this comes before the runtime's. */
static void on_thread_end(void *thread)
{
    ((struct thread *)thread)->watches_exit = false;
    end_guest(EXITED_UNSEEN, 0);
}

static void free_thread(void *thread)
{
    stack_t stack;
    if (sigaltstack(NULL, &stack) == 0 && stack.ss_sp == ((struct thread *)thread)->signal_stack)
        sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
    free(thread);
}

/* A thread whose stack has overflowed needs a second one to handle that. */
static struct thread *adopt_thread(void)
{
    struct thread *thread = calloc(1, sizeof *thread);
    if (!thread)
        abort();
    stack_t stack;
    if (sigaltstack(NULL, &stack) == 0 && stack.ss_flags & SS_DISABLE)
        sigaltstack(&(stack_t){.ss_sp = thread->signal_stack, .ss_size = sizeof thread->signal_stack}, NULL);
    pthread_setspecific(thread_key, thread);
    return thread;
}

static struct thread *enter(struct guest *guest)
{
    struct thread *thread = pthread_getspecific(thread_key);
    if (!thread)
        thread = adopt_thread();
    if (!thread->watches_exit)
        thread->watches_exit = __cxa_thread_atexit_impl(on_thread_end, thread, &__dso_handle) == 0;
    thread->guest = guest;
    return thread;
}

static void leave(struct thread *thread)
{
    atomic_store_explicit(&thread->guest->caller, 0, memory_order_release);
    thread->escape = NULL;
    thread->guest = NULL;
}

/* What guests call in place of the C library's functions. For any other caller these do what the originals do. */

static void guest_exit(int status)
{
    end_guest(EXITED, status);
    exit(status);
}

static void guest_exit_at_once(int status)
{
    end_guest(EXITED, status);
    _exit(status);
}

/* Fortran's run-time library removes the handler of SIGABRT before it aborts. */
static void guest_abort(void)
{
    end_guest(SIGNALLED, SIGABRT);
    abort();
}

static void guest_exit_thread(void *result)
{
    const struct thread *thread = pthread_getspecific(thread_key);
    if (thread && thread->escape)
        end_guest(EXITED_UNSEEN, 0);
    pthread_exit(result);
}

struct thread_start {
    void *(*routine)(void *), *argument;
    struct guest *guest;
};

static void *run_guest_thread(void *allocated)
{
    const struct thread_start start = *(struct thread_start *)allocated;
    free(allocated);
    struct thread *thread = adopt_thread();
    thread->guest = start.guest;
    thread->is_guests = true;
    return start.routine(start.argument);
}

static int guest_create_thread(pthread_t *created, const pthread_attr_t *attributes, void *(*routine)(void *), void *argument)
{
    const struct thread *thread = pthread_getspecific(thread_key);
    struct thread_start *start = thread && thread->guest ? malloc(sizeof *start) : NULL;
    if (!start)
        return pthread_create(created, attributes, routine, argument);

    *start = (struct thread_start){routine, argument, thread->guest};
    thread->guest->has_threads = true;
    const int error = pthread_create(created, attributes, run_guest_thread, start);
    if (error)
        free(start);
    return error;
}

static const struct replacement replacements[] = {
    REPLACE(exit, guest_exit), REPLACE(_exit, guest_exit_at_once), REPLACE(_Exit, guest_exit_at_once),
    REPLACE(quick_exit, guest_exit_at_once), REPLACE(abort, guest_abort), REPLACE(pthread_exit, guest_exit_thread),
    REPLACE(pthread_create, guest_create_thread), {0},
};

static void take_signal(int number)
{
    struct sigaction present;
    sigaction(number, NULL, &present);
    if (present.sa_sigaction == on_fatal_signal)
        return;

    /* The runtime's handlers of the other signals must run on the thread's own stack. */
    const int flags = SA_SIGINFO | SA_RESTART | (number == SIGSEGV ? SA_ONSTACK : 0);
    earlier_actions[number] = present;
    sigaction(number, &(struct sigaction){.sa_sigaction = on_fatal_signal, .sa_mask = present.sa_mask, .sa_flags = flags}, NULL);
}

static void on_deadline(int number)
{
    (void)number;
    _exit(final_status);
}

void guard_end_within(unsigned seconds, int status)
{
    final_status = status;
    signal(SIGALRM, on_deadline);
    alarm(seconds);
}

/* Ends the process, with a message that is written here because .NET may no longer be able to. */
static _Noreturn void give_up(void)
{
    static atomic_flag has_begun = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&has_begun))
        pause();

    const char *epitaph = first_to_crash->epitaph;
    (void)!write(STDERR_FILENO, epitaph, strlen(epitaph));
    guard_end_within(LAST_RESORT_SECONDS, EXIT_FAILURE);
    last_resort();
    _exit(EXIT_FAILURE);
}

/* A crash in a library's constructor or destructor leaves the loader locked. Only the thread that crashed can still use it. */
static void *call_loader(struct guest *guest, void *(*function)(void *), void *argument)
{
    struct thread *volatile thread = enter(guest);
    sigjmp_buf escape;
    if (sigsetjmp(escape, 0) != 0) {
        leave(thread);
        give_up();
    }

    thread->escape = last_resort ? &escape : NULL;
    void *result = function(argument);
    leave(thread);
    return result;
}

/* A symbol that turned out to be missing in a call would end the process from inside the loader. */
static void *open_wholly(void *path)
{
    return dlopen(path, RTLD_NOW);
}

static void *close_library(void *handle)
{
    dlclose(handle);
    return NULL;
}

/* What follows, and guard_end_within, is called from CrashGuard.cs, which documents it. */

void guard_install(void (*resort)(void))
{
    host = getpid();
    last_resort = resort;
    sem_init(&first_crash, 0, 0);
    pthread_key_create(&thread_key, free_thread);
    for (size_t index = 0; index < sizeof fatal_signals / sizeof *fatal_signals; index++)
        take_signal(fatal_signals[index]);
}

void *guard_open(struct guest *guest, const char *path, const char **refusal)
{
    void *handle = call_loader(guest, open_wholly, (void *)path);
    *refusal = dlerror();

    /* Fortran's STOP calls exit from the run-time library, so that is redirected too. */
    if (handle)
        redirect_library(handle, replacements);

    /* The reader of wind files takes this signal when it maps its first. */
    take_signal(SIGBUS);
    return handle;
}

void guard_close(struct guest *guest, void *handle)
{
    call_loader(guest, close_library, handle);
}

/* A procedure that takes fewer arguments ignores the rest. */
void guard_call(struct guest *guest, void (*procedure)(void), void *const *a)
{
    typedef void *P;
    typedef void longest(P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P);
    struct thread *volatile thread = enter(guest);
    sigjmp_buf escape;
    if (sigsetjmp(escape, 0) == 0) {
        thread->escape = &escape;
        atomic_store_explicit(&guest->caller, pthread_self(), memory_order_release);
        ((longest *)procedure)(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12], a[13], a[14], a[15],
                               a[16], a[17], a[18], a[19]);
        leave(thread);
        return;
    }

    leave(thread);
    stranded_threads--;
}

int guard_has_seen_crash(void)
{
    return first_to_crash != NULL;
}

void guard_watch(void)
{
    while (sem_wait(&first_crash) != 0) {
    }

    /* After a signal, or with a guest's threads about, the process does not go on for long even if no thread is known to be stuck. */
    const bool is_trusted = first_to_crash->ending != SIGNALLED && !first_to_crash->has_threads;
    int waited = 0;
    do
        waited += RECOVERY_SECONDS - sleep(RECOVERY_SECONDS);
    while (stranded_threads == 0 && (waited < UNWINDING_SECONDS || is_trusted));
    give_up();
}
