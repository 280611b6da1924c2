using System.Reflection;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics;

namespace ClusterFarm.Rank.Commands;

/// <summary>
/// Vector kernels cannot be precompiled, since their code depends on the processor. This compiles them on a spare core while the case is
/// being read, rather than one after the other in the first step, with every rank waiting.
/// </summary>
internal static class KernelWarmUp
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>The parts of Physics that nearly every run uses.</summary>
    private static readonly string[] Parts = [".Turbines.Structure", ".Turbines.Aero", ".ArrayEffects"];

    public static void Start() => new Thread(Compile) { IsBackground = true, Name = "kernel warm-up" }.Start();

    /// <summary>A kernel is a method that is kept from being inlined.</summary>
    private static void Compile()
    {
        var types = typeof(StateArchive).Assembly.GetTypes();
        foreach (var part in Parts)
        {
            foreach (var type in types)
            {
                if (type.ContainsGenericParameters || type.Namespace?.EndsWith(part, StringComparison.Ordinal) != true)
                {
                    continue;
                }

                foreach (var method in type.GetMethods(Declared))
                {
                    if ((method.MethodImplementationFlags & MethodImplAttributes.NoInlining) != 0 && !method.ContainsGenericParameters)
                    {
                        RuntimeHelpers.PrepareMethod(method.MethodHandle);
                    }
                }
            }
        }
    }
}
