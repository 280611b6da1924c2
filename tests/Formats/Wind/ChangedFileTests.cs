using System.Numerics;
using ClusterFarm.Formats.Wind;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Tests.Formats.Farm;

namespace ClusterFarm.Tests.Formats.Wind;

/// <summary>Another program writes a wind file that a run has mapped.</summary>
public sealed class ChangedFileTests : IDisposable
{
    private readonly FarmText farm = new FarmText().Set("NX_Low 17", "Z0_Low 20").Place("30 10 0 \"turbine.fst\" -34 -53 20 16 14 13");
    private readonly string path;
    private readonly Func<Vector4[]> read;

    public ChangedFileTests()
    {
        WindFiles.TurbSim(path = farm.Files["wind/a.bts"]);
        var loaded = farm.Inflow("WindType 3", "FileName_BTS a.bts").Load();
        var wind = loaded.Wind.OpenDomain(GridWindow.Whole(loaded.Deck.Domain));
        read = () => Sampling.Read(wind, loaded.Deck.Domain, 1, 0, 3, 0, 5);
    }

    public void Dispose() => farm.Dispose();

    [SkippableFact]
    public void A_file_that_is_cut_short_ends_the_reading_with_its_name()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        File.WriteAllBytes(path, []);
        Assert.StartsWith(path, Assert.Throws<IOException>(() => (read(), read())).Message);
    }

    [Fact]
    public void Other_wind_of_the_same_size_is_noticed()
    {
        using (var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite) { Position = 5000 })
        {
            file.Write(new byte[5000]);
        }

        File.SetLastWriteTimeUtc(path, new(2001, 1, 1));
        MappedFile.LookAtAll();
        Assert.StartsWith(path, Assert.Throws<IOException>(read).Message);
    }

    [SkippableFact]
    public void A_file_that_is_touched_or_replaced_under_its_name_gives_the_same_wind()
    {
        Skip.If(OperatingSystem.IsWindows());
        var before = read();
        File.SetLastWriteTimeUtc(path, new(2001, 1, 1));
        MappedFile.LookAtAll();
        File.Move(farm.Files.Write("other", "other wind"), path, overwrite: true);
        MappedFile.LookAtAll();
        Assert.Equal(before, read());
    }
}
