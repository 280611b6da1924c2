using System.Runtime.InteropServices;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Studio.Report;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Report;

public class SeriesTests
{
    [Fact]
    public void A_signal_with_room_is_kept_exactly_and_a_constant_takes_none()
    {
        float[] values = [1e9f, 1.0000001f, float.NaN, -3];
        Assert.Equal(values, MemoryMarshal.Cast<byte, float>(Trace.Of(values, 16).Values).ToArray());
        Assert.Equal([7f], MemoryMarshal.Cast<byte, float>(Trace.Of([.. Enumerable.Repeat(7f, 1000)], 100).Values).ToArray());
    }

    [Theory]
    [InlineData(101)]
    [InlineData(1000)]
    [InlineData(9973)]
    public void A_band_fits_its_room_and_encloses_every_row_tightly(int rows)
    {
        var random = new Random(rows);
        float[] values = [.. Enumerable.Range(0, rows).Select(row => row == rows - 1 ? 5000 : 1000 + random.NextSingle())];
        var trace = Trace.Of(values, 400);
        var bounds = Unpack(trace.Band!);
        var (level, roundOff) = (4000.0 / 65534, 1e-9);
        Assert.InRange(trace.Band!.Bytes.Length, 200, 400);
        foreach (var (index, stretch) in values.Chunk(trace.Stride).Index())
        {
            Assert.InRange(stretch.Min() - bounds[2 * index], -roundOff, level);
            Assert.InRange(bounds[2 * index + 1] - stretch.Max(), -roundOff, level);
        }
    }

    [Fact]
    public void Rounded_times_are_even_and_a_change_of_step_is_a_knot()
    {
        double[] rounded = [.. Enumerable.Range(0, 1000).Select(row => Math.Round(row * 0.00625, 4))];
        Assert.Equal([0, 999], TimeKnot.Of(rounded).Select(knot => knot.Row));
        Assert.Equal([new(0, 0), new(2, 2), new(4, 3)], TimeKnot.Of([0, 1, 2, 2.5, 3]));
        Assert.Equal([new(0, 5)], TimeKnot.Of([5]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100_000)]
    public void A_sines_spectrum_peaks_at_its_frequency_and_holds_its_variance(int bytes)
    {
        var (times, values) = Sampled(6001, time => 5000 + 30 * Math.Sin(2 * Math.PI * 1.3 * time));
        var spectrum = Spectrum.Of(times, values, bytes)!;
        var bands = spectrum.Bands.Harmonics().Zip(Unpack(spectrum.Logarithms), (band, logarithm) =>
            (band.First, band.End, Variance: Math.Pow(10, logarithm) * (band.End - band.First) * spectrum.Bands.Resolution)).ToList();
        var peak = bands.MaxBy(band => band.Variance);
        Assert.InRange(1.3 / spectrum.Bands.Resolution, peak.First - 0.5, peak.End - 0.5);
        Assert.Equal(30 * 30 / 2.0, bands.Sum(band => band.Variance), tolerance: 0.5);
        Assert.Equal((1, 1024), (bands[0].First, bands[^1].End));
    }

    [Fact]
    public void White_noise_has_its_variance_spread_evenly_up_to_half_the_sampling_rate()
    {
        var random = new Random(1);
        var (times, values) = Sampled(40_000, _ => random.NextDouble());

        // Each of the last five bands averages over 1,000 frequencies of 4 segments, so it scatters by about 2 %.
        var (variance, nyquist) = (1 / 12.0, 10);
        Assert.All(Unpack(Spectrum.Of(times, values, 0)!.Logarithms)[^5..], logarithm =>
            Assert.InRange(Math.Pow(10, logarithm) / (variance / nyquist), 0.93, 1.07));
    }

    [Fact]
    public void A_signal_that_is_short_constant_broken_or_uneven_has_no_spectrum()
    {
        var (times, values) = Sampled(32, Math.Sin);
        Assert.NotNull(Spectrum.Of(times, values, 0));
        Assert.Null(Spectrum.Of(times.AsSpan(1), values[1..], 0));
        Assert.Null(Spectrum.Of(times, new float[32], 0));
        Assert.Null(Spectrum.Of(times, [float.NaN, .. values[1..]], 0));
        Assert.Null(Spectrum.Of([-1, .. times[1..]], values, 0));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("t2", "T2.A T2.B")]
    [InlineData("b", "T1.B T2.B")]
    [InlineData("T1 B", "T1.B")]
    public void Detail_keeps_the_named_channels_of_the_named_turbines_whole(string detail, string expected)
    {
        var room = Room(detail);
        var whole = Enumerable.Range(1, 2).Select(number => room.OfTurbine(number, Table(2000))).SelectMany(table =>
            table.Channels.Where(channel => channel.Trace.Stride == 1).Select(channel => $"{table.Name}.{channel.Name}"));
        Assert.Equal(expected, string.Join(' ', whole));
        room.CheckNames();
    }

    [Fact]
    public void Detail_of_what_the_run_lacks_is_refused()
    {
        var room = Room("T1 T1001");
        room.OfTurbine(1, Table(50));
        Assert.Contains("T1001 is neither a turbine", Assert.Throws<InputException>(room.CheckNames).Message);
    }

    [Fact]
    public void The_series_of_a_thousand_turbines_take_their_room_in_base_64_and_250_bytes_each()
    {
        var (times, values) = Sampled(2000, Math.Sin);
        var table = new TableFile(
            "", times, [.. Enumerable.Repeat(new Column("RootMyb1", "(kN-m)"), 15)], [.. Enumerable.Repeat(values, 15)]);
        var chart = SeriesChart.Of([.. Enumerable.Repeat(Room("").OfTurbine(1, table), 1000)], 0, [0], "");
        Assert.InRange(chart.Length, 5e6, 5e6 * 4 / 3 + 250 * 15 * 1000);
    }

    /// <summary>The room of a farm of 1,000 turbines.</summary>
    private static SeriesRoom Room(string detail)
    {
        using var example = new ExampleCase();
        var turbine = new FarmOutline(example.Deck, new()).Turbines[0];
        return new(
            [.. Enumerable.Range(1, 1000).Select(number => turbine with { Name = $"T{number}" })], 0,
            detail.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private static TableFile Table(int rows)
    {
        var (times, values) = Sampled(rows, Math.Sin);
        return new("", times, [new("A", "(m)"), new("B", "(m)")], [values, values]);
    }

    private static (double[] Times, float[] Values) Sampled(int rows, Func<double, double> signal)
    {
        double[] times = [.. Enumerable.Range(0, rows).Select(row => 0.05 * row)];
        return (times, Array.ConvertAll(times, time => (float)signal(time)));
    }

    private static double[] Unpack(Levels levels) => Array.ConvertAll(
        MemoryMarshal.Cast<byte, ushort>(levels.Bytes).ToArray(), level => levels.Low + ((double)levels.High - levels.Low) * level / 65534);
}
