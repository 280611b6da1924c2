using ClusterFarm.Tests.Rank;
using ClusterFarm.Tests.Support;
using MessagePack;

namespace ClusterFarm.Tests.Cluster;

public class CheckpointLayoutTests
{
    /// <summary>Users' checkpoints must open in every later release. When this fails, raise the version and add a migration.</summary>
    [Theory]
    [InlineData("fastfarm", "")]
    [InlineData("calibrated", "-calibrated")]
    public void The_entries_of_a_checkpoint_are_those_of_its_format_version(string physics, string suffix)
    {
        using var farm = SmallFarm.Create().AddTurbulence().Set("TMax", 6).Set("ChkptTime", 4).Set("NOutDisWindXY", 0);
        farm.Run("--threads", "1", "--physics", physics).AssertSuccess();

        var (version, entries) = (0, new List<string>());
        foreach (var part in (string[])["farm", "turbine-1"])
        {
            var reader = new MessagePackReader(File.ReadAllBytes(farm[$"case.checkpoints/step-00000002/{part}"]).AsMemory(..^4));
            (_, version, _, _) = (reader.ReadString(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadString());
            while (!reader.End)
            {
                // The tables are described in text, whose length follows the example's channels.
                var (name, bytes) = (reader.ReadString(), reader.ReadBytes()!.Value.Length);
                entries.Add(name == "tables" ? $"{part}: {name}" : $"{part}: {name}, {bytes} bytes");
            }
        }

        var layout = Path.Combine(Paths.Repository, "tests", "Cluster", $"checkpoint-layout-{version}{suffix}.txt");
        Assert.Equal(File.ReadAllLines(layout), entries);
    }
}
