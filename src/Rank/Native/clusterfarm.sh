#!/bin/sh
# Starts ClusterFarm: the native image where it can serve, which saves half a second, and the portable program otherwise.
# Both give the same bytes. Every rank runs this, so it keeps to the shell's own commands as far as it can.
self=$0
[ ! -L "$self" ] || self=$(readlink -f -- "$self")
case $self in */*) folder=${self%/*} ;; *) folder=. ;; esac

# The image only runs cases, and writes no HDF5: the libraries for the rest generate code as they go.
is_plain_run() {
    for word; do
        case $word in check | init | report | --vtkhdf* | --help | [-/][h?]) return 1 ;; esac
    done
    [ $# -gt 0 ]
}

# A setting that takes instructions away from .NET is meant for the program that can do without them.
has_avx512() {
    [ -z "${DOTNET_EnableAVX512-}${DOTNET_EnableAVX2-}${DOTNET_EnableAVX-}${DOTNET_EnableHWIntrinsic-}" ] || return 1
    [ -r /proc/cpuinfo ] || return 1
    while read -r key values; do
        if [ "$key" = flags ]; then
            case $values in *avx512vl*) return 0 ;; *) return 1 ;; esac
        fi
    done </proc/cpuinfo
    return 1
}

# The image needs a C library as new as that of the machine that built it. Asked in this way, the loader says so and runs nothing.
is_loadable() {
    case $(LD_TRACE_LOADED_OBJECTS=1 "$folder/clusterfarm-avx512" 2>&1) in *"not found"*) return 1 ;; *libc.so*) return 0 ;; esac
    return 1
}

if is_plain_run "$@" && has_avx512 && is_loadable; then
    exec "$folder/clusterfarm-avx512" "$@"
fi
exec "$folder/clusterfarm-portable" "$@"
