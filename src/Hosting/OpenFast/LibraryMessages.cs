using System.Runtime.InteropServices;

namespace ClusterFarm.Hosting.OpenFast;

/// <summary>The first message to a worker: which turbine to set up.</summary>
/// <param name="Deck">The altered main file. The library names its outputs after it.</param>
/// <param name="Log">The file that takes what the library prints.</param>
/// <param name="ForcePoints">The number of force points on each blade.</param>
/// <param name="TowerPoints">The number of force points on the tower.</param>
/// <param name="Commands">The super controller's first commands to this turbine.</param>
/// <param name="Measurements">The number of values that the controller reports to the super controller.</param>
internal sealed record LibrarySetup(
    string Library, LibraryInterface Interface, string Deck, string Log, double Duration, float[] Position, int ForcePoints,
    int TowerPoints, float[] Commands, int Measurements)
{
    public static LibrarySetup Read(BinaryReader reader) => new(
        reader.ReadString(), (LibraryInterface)reader.ReadInt32(), reader.ReadString(), reader.ReadString(), reader.ReadDouble(),
        reader.ReadFloats([]), reader.ReadInt32(), reader.ReadInt32(), reader.ReadFloats([]), reader.ReadInt32());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Library);
        writer.Write((int)Interface);
        writer.Write(Deck);
        writer.Write(Log);
        writer.Write(Duration);
        writer.WriteFloats(Position);
        writer.Write(ForcePoints);
        writer.Write(TowerPoints);
        writer.WriteFloats(Commands);
        writer.Write(Measurements);
    }
}

/// <summary>How a call of the library ended.</summary>
/// <param name="Message">Why it failed, or a warning; empty if there is neither.</param>
/// <param name="Crashed">Whether it crashed or called exit. The message is then a verb that says which.</param>
internal readonly record struct LibraryStatus(bool Failed, string Message, bool Crashed = false)
{
    public static LibraryStatus Read(BinaryReader reader) => new(reader.ReadBoolean(), reader.ReadString(), reader.ReadBoolean());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Failed);
        writer.Write(Message);
        writer.Write(Crashed);
    }
}

/// <summary>The arrays of the library's turbine struct, in its order, which is also that of a worker's reply.</summary>
internal enum TurbineArray
{
    WindNodeX,
    WindNodeY,
    WindNodeZ,
    ForcePointX,
    ForcePointY,
    ForcePointZ,
    VelocityX,
    VelocityY,
    VelocityZ,
    Orientation,
    ForceX,
    ForceY,
    ForceZ,
    MomentX,
    MomentY,
    MomentZ,
    Chord,
}

/// <summary>Arrays as they travel between a rank and a worker: the length, then the values.</summary>
internal static class LibraryMessages
{
    /// <summary>The number of arrays in the turbine struct.</summary>
    public const int TurbineArrays = (int)TurbineArray.Chord + 1;

    public static void WriteFloats(this BinaryWriter writer, ReadOnlySpan<float> values)
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    /// <summary>Reads an array, into <paramref name="reused"/> if that has the right length.</summary>
    public static float[] ReadFloats(this BinaryReader reader, float[]? reused)
    {
        var length = reader.ReadInt32();
        var values = reused?.Length == length ? reused : new float[length];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
