using System.Text;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Output;

public sealed class TableFileTests : IDisposable
{
    private const string Clean =
        "\nPredictions were generated\n linked with\n\nDescription from the FAST input file: Düsseldorf\n\n"
        + "Time\tGenPwr\tAzimuth\n(s)\t(kW)\t(deg)\n"
        + "    0.0000\t 1.500E+03\t-2.500E-01\n    0.5000\t 1.750E+03\t 1.000E+01\n    1.0000\t 2.000E+03\t 2.000E+01\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("utf-8", "\n", "\n")]
    [InlineData("utf-8", "\n", "\r\n")]
    [InlineData("utf-8", "\n", "\r")]
    [InlineData("utf-16", "\n", "\r\n")]
    [InlineData("utf-16BE", "\t", "  ")]
    [InlineData("latin1", "\t", ";")]
    [InlineData("utf-8", "\t", ",")]
    [InlineData("utf-8", ".", ",")]
    [InlineData("utf-8", "E+", "D+")]
    [InlineData("utf-8", "GenPwr", "\"GenPwr\"")]
    [InlineData("utf-8", "E+01\n", "E+01\n\t\t\n\n")]
    [InlineData("utf-8", "2.000E+01\n", "2.000E+01")]
    public void A_table_reads_the_same_however_it_was_saved(string encoding, string from, string to)
    {
        File.WriteAllText(scratch["a.out"], Clean.Replace(from, to), Encoding.GetEncoding(encoding));
        var table = TableFile.Read(scratch["a.out"]);
        Assert.Equal(("Düsseldorf", false), (table.Title, table.IsCutShort));
        Assert.Equal([new("GenPwr", "(kW)"), new("Azimuth", "(deg)")], table.Columns);
        Assert.Equal([0, 0.5, 1], table.Times);
        Assert.Equal([1500, 1750, 2000], table.Find("genpwr")!);
        Assert.Equal([-0.25f, 10, 20], table.Values[1]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(15)]
    public void A_last_row_that_a_kill_cut_off_is_dropped(int lost)
    {
        var table = TableFile.Read(scratch.Write("a.out", Clean[..^lost]));
        Assert.Equal((2, true), (table.Times.Length, table.IsCutShort));
    }

    [Fact]
    public void Asterisks_are_a_missing_value() =>
        Assert.Equal([1500, float.NaN, 2000], TableFile.Read(scratch.Write("a.out", Clean.Replace(" 1.750E+03", "**********"))).Values[0]);

    [Theory]
    [InlineData("1.750E+03", "much", "a.out:10: GenPwr must be a number")]
    [InlineData("\t 1.750E+03", "", "a.out:10: this row has 2 values")]
    [InlineData("Time", "Zeit", "no line of channel names begins with Time")]
    public void A_fault_is_located(string from, string to, string message) =>
        Assert.Contains(message,
            Assert.Throws<InputException>(() => TableFile.Read(scratch.Write("a.out", Clean.Replace(from, to)))).Message);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_older_binary_forms_are_read(short identifier)
    {
        using (var file = new BinaryWriter(File.Create(scratch["a.outb"])))
        {
            file.Write(identifier);
            Array.ForEach([1, 2], file.Write);
            Array.ForEach<double>(identifier == 1 ? [10.0, -50] : [5, 0.5], file.Write);
            Array.ForEach([4f, 100], file.Write);
            file.Write(0);
            file.Write("Time      GenPwr    (s)       (kW)      "u8);
            Array.ForEach<int>(identifier == 1 ? [0, 5] : [], file.Write);
            Array.ForEach<short>([104, -300], file.Write);
        }

        var table = TableFile.Read(scratch["a.outb"]);
        Assert.Equal([5, 5.5], table.Times);
        Assert.Equal([1, -100], table.Find("GenPwr")!);
    }

    [Fact]
    public void A_damaged_binary_table_gives_rows_or_a_message()
    {
        using (var writer = new TableWriter(
            scratch["a"], new(TableKind.Farm, "", false, BinaryTable.Packed, true, "", [new("A", "(-)")]), 1, false))
        {
            writer.Write(0, [1]);
            writer.Write(1, [2]);
        }

        var (whole, random) = (File.ReadAllBytes(scratch["a.outb"]), new Random(3));
        for (var trial = 0; trial < 300; trial++)
        {
            var bytes = whole[..(trial % 2 == 0 ? whole.Length : random.Next(41, whole.Length))];
            bytes[random.Next(40)] = (byte)random.Next(256);
            File.WriteAllBytes(scratch["b.outb"], bytes);
            Assert.True(Record.Exception(() => TableFile.Read(scratch["b.outb"])) is null or InputException);
        }
    }
}
