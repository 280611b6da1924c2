using System.Buffers;
using ClusterFarm.Physics;

namespace ClusterFarm.Engine.State;

/// <summary>A farm's state by parts, so that any number of ranks can take it up.</summary>
/// <param name="Shared">What <see cref="Farm.SaveShared"/> saved. Every rank needs it.</param>
/// <param name="Turbine">What <see cref="Farm.SaveTurbine"/> saved of a turbine that this rank now owns.</param>
public sealed record SavedFarm(int Level, StateArchive Shared, Func<int, StateArchive> Turbine);

/// <summary>One rank's state of one farm, in memory.</summary>
public sealed class FarmSnapshot
{
    private readonly Farm farm;
    private readonly Archive archive = new();

    internal FarmSnapshot(Farm farm) => (this.farm, Time) = (farm, farm.Time);

    /// <summary>The time at which it was taken (s).</summary>
    public double Time { get; }

    internal StateArchive Writer() => archive;

    internal StateArchive ReaderFor(Farm reader)
    {
        archive.Position = reader == farm ? 0 : throw new RefusalException("the snapshot is of another farm");
        return archive;
    }

    /// <summary>The same program reads what it wrote, so only the values are kept.</summary>
    private sealed class Archive : StateArchive
    {
        private readonly ArrayBufferWriter<byte> values = new();

        /// <summary>Where the next value is read; negative while they are being written.</summary>
        public int Position { get; set; } = -1;

        public override bool IsRestoring => Position >= 0;

        protected override void SyncBytes(string name, Span<byte> bytes)
        {
            if (IsRestoring)
            {
                values.WrittenSpan.Slice(Position, bytes.Length).CopyTo(bytes);
                Position += bytes.Length;
            }
            else
            {
                values.Write(bytes);
            }
        }
    }
}
