#!/bin/sh
# Starts ClusterFarm: a native image where one can serve, which saves half a second, and the portable program otherwise.
# Every rank runs this, so it keeps to the shell's own commands as far as it can.
self=$0
[ ! -L "$self" ] || self=$(readlink -f -- "$self")
case $self in */*) folder=${self%/*} ;; *) folder=. ;; esac

# An image only runs cases, and writes no HDF5: the libraries for the rest generate code as they go.
is_plain_run() {
    for word; do
        case $word in check | compare | init | report | study | --vtkhdf* | --help | [-/][h?]) return 1 ;; esac
    done
    [ $# -gt 0 ]
}

# An image's instructions are fixed, so these settings are meant for the portable program.
is_tuned() {
    [ -n "${DOTNET_EnableAVX2-}${DOTNET_EnableAVX-}${DOTNET_EnableHWIntrinsic-}" ] ||
        [ -n "${DOTNET_MaxVectorTBitWidth-}${DOTNET_PreferredVectorBitWidth-}" ]
}

read_flags() {
    [ -r /proc/cpuinfo ] || return 1
    while read -r key flags; do
        [ "$key" != flags ] || return 0
    done </proc/cpuinfo
    return 1
}

has_flags() {
    for flag; do
        case "$flags " in *" $flag "*) ;; *) return 1 ;; esac
    done
}

# An image needs a C library as new as that of the machine that built it. Asked in this way, the loader says so and runs nothing.
is_loadable() {
    [ -x "$1" ] || return 1
    case $(LD_TRACE_LOADED_OBJECTS=1 "$1" 2>&1) in *"not found"*) return 1 ;; *libc.so*) return 0 ;; esac
    return 1
}

is_address_space_limited() {
    [ -r /proc/self/limits ] || return 1
    while read -r _ kind _ limit _; do
        [ "$kind" != address ] || break
    done </proc/self/limits
    [ "$limit" != unlimited ]
}

# Before the program can object, the runtime would reserve a fifth of the limit for code, and for each thread all of ulimit -s;
# the C library would add 64 MB for each thread. The runtime reads its settings as hexadecimal.
if is_address_space_limited; then
    export DOTNET_InitialExecMemoryPercent="${DOTNET_InitialExecMemoryPercent-3}" MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX-1}"
    export DOTNET_Thread_DefaultStackSize="${DOTNET_Thread_DefaultStackSize-800000}"
fi

# The images are for the levels x86-64-v3 and v4.
if is_plain_run "$@" && ! is_tuned && read_flags && has_flags avx2 fma bmi1 bmi2 abm movbe f16c; then
    if [ "${DOTNET_EnableAVX512-}" != 0 ] && has_flags avx512f avx512bw avx512cd avx512dq avx512vl &&
        is_loadable "$folder/clusterfarm-avx512"; then
        exec "$folder/clusterfarm-avx512" "$@"
    elif is_loadable "$folder/clusterfarm-avx2"; then
        exec "$folder/clusterfarm-avx2" "$@"
    fi
fi
exec "$folder/clusterfarm-portable" "$@"
