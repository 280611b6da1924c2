namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>The records of a Bladed-style swap array that the code refers to by name, numbered from 1 as its manuals do.</summary>
public static class SwapRecord
{
    /// <summary>The length of the array.</summary>
    public const int Count = 3300;

    /// <summary>0 in the first call, 1 in later ones, −1 in the last.</summary>
    public const int Status = 1;

    /// <summary>The room for the library's message.</summary>
    public const int MessageLength = 49;

    /// <summary>The length of the path of its input file.</summary>
    public const int InputFileLength = 50;

    /// <summary>The length of the root of its output files.</summary>
    public const int OutputRootLength = 51;

    /// <summary>The room for the names of its logging channels.</summary>
    public const int NameRoom = 64;

    /// <summary>The first of the platform's displacements, velocities and accelerations.</summary>
    public const int Platform = 1001;

    /// <summary>The most logging channels that a library may fill.</summary>
    public const int MostLoggingChannels = 300;

    internal const int Contactor = 35, Brake = 36, YawTorque = 41, BladePitch = 42, CollectivePitch = 45, GeneratorTorque = 47;
    internal const int YawRate = 48, PitchOverride = 55, TorqueOverride = 56, LoggingChannels = 65, YawControl = 102;
    internal const int BrakeTorque = 107, Aerofoil = 120;
}
