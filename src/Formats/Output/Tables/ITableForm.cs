using ClusterFarm.Physics;

namespace ClusterFarm.Formats.Output;

/// <summary>One of the files in which a table is stored. It touches the disk only once it is started or restored.</summary>
internal interface ITableForm : IRowSink, IDisposable
{
    /// <summary>Begins an empty table.</summary>
    void Start();

    /// <summary>Hands the rows so far to the operating system.</summary>
    void Flush();

    /// <summary>Stores the rows so far and records their extent, or cuts the file back to a recorded extent.</summary>
    void Sync(StateArchive archive);
}
