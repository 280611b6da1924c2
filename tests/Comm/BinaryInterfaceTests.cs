using System.Runtime.InteropServices;
using ClusterFarm.Comm.Transports;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Comm;

public class BinaryInterfaceTests
{
    [SkippableTheory]
    [InlineData("libmpi.so", "MPICH Version: 5.0.0", 1, "the standard binary interface")]
    [InlineData("libmpi_abi.so", "MPICH Version: 4.3.0", null, "neither MPICH's nor Open MPI's")]
    [InlineData("libmpi.so", "HPE MPT 2.28", null, "neither MPICH's nor Open MPI's")]
    [InlineData("libmpi.so", "MPItrampoline 5, wrapping MPICH", null, "neither MPICH's nor Open MPI's")]
    [InlineData("libmpi.so", "MPICH Version: 5.0.0", -1, "lacks MPI_Comm_rank")]
    public void A_library_is_judged_without_being_given_a_handle(string name, string version, int? standard, string expected)
    {
        Shell.Require("gcc");
        using var scratch = new Scratch();
        scratch.Write("mpi.c", $$"""
            #include <string.h>
            int MPI_Get_library_version(char *text, int *length) { *length = strlen(strcpy(text, "{{version}}")); return 0; }
            {{(standard is null ? "//" : "")}} int MPI_Abi_get_version(int *major, int *minor) { *major = *minor = {{standard}}; return 0; }
            """);
        Shell.Run(scratch.Folder, "gcc", "-shared", "-fPIC", "-o", name, "mpi.c").AssertSuccess();

        Assert.False(BinaryInterface.TryRecognise(NativeLibrary.Load(scratch[name]), out _, out var objection));
        Assert.Contains(expected, objection);
    }
}
