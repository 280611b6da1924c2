using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines.Disks;

namespace ClusterFarm.Studio.Report;

/// <summary>Runs one turbine of a farm again, alone and facing the case's ambient wind. It writes no file.</summary>
/// <param name="direction">The wind's direction (rad) at each time.</param>
internal sealed class LoneRun(FarmCase farm, Func<double, double> direction, Period period)
{
    // A disk has no inertia, so a long run of a large farm need not be sampled at every step.
    private const int FarmSamples = 200_000, LeastSamples = 400;

    /// <summary>The mean wind (m/s) over a turbine's disk and, if it has curves, its power (kW).</summary>
    public (Means? Wind, Means? Power) Disk(int index, TurbineOutline turbine)
    {
        var fine = farm.Deck.Clock.Step / farm.Deck.Clock.Slices;
        var samples = Math.Max(LeastSamples, FarmSamples / farm.TurbineDecks.Count);
        var step = fine * Math.Max(1, Math.Floor((period.End - period.Start) / fine / samples));
        var curves = turbine.Design.Deck is CurveTurbineDeck ? (farm.TurbineDecks[index] as CurveTurbineDeck)?.Model : null;
        var height = turbine.Hub.Z - farm.Deck.Turbines[index].Position.Z;
        var model = (curves ?? new CurveTurbineModel(turbine.Diameter, height, [default, default])) with { Yaw = 0, TimeStep = step };
        var table = Run(index, new CurveTurbineDeck(model, "", default), delay: fine * Math.Ceiling(period.Start / fine));
        return (period.Average(table.Times, table.Find("RtVAvgxh")), curves is null ? null : Power(table));
    }

    /// <summary>The power (kW) of a whole turbine, run from the start as in the farm; null if that run fails.</summary>
    public Means? Turbine(int index, TurbineDeck deck)
    {
        try
        {
            return Power(Run(index, deck, delay: 0));
        }
        catch (ModelFailureException)
        {
            return null;
        }
    }

    private Means? Power(TableFile table) => period.Average(table.Times, TableSummary.Power(table)?.Values);

    private TableFile Run(int index, TurbineDeck deck, double delay)
    {
        var wind = new AmbientProbe(farm, index) { Direction = direction, Delay = delay };
        Rows? rows = null;
        using var turbine = deck.Create(new(
            index + 1, farm.Deck.Turbines[index].Position, farm.Deck.Root, period.End,
                (_, settings) => rows = new(settings.Columns), _ => { }));
        turbine.Start(wind);
        turbine.Advance((int)Math.Max(0, (period.End - delay) / deck.TimeStep + 1e-6), wind);
        return new("", [.. rows!.Times.Select(time => delay + time)],
            rows.Columns, Array.ConvertAll(rows.Values, values => values.ToArray()));
    }

    private sealed class Rows(IReadOnlyList<Column> columns) : IRowSink
    {
        public IReadOnlyList<Column> Columns => columns;

        public List<double> Times { get; } = [];

        public List<float>[] Values { get; } = [.. columns.Select(_ => new List<float>())];

        public void Write(double time, ReadOnlySpan<float> values)
        {
            Times.Add(time);
            for (var column = 0; column < Values.Length; column++)
            {
                Values[column].Add(values[column]);
            }
        }
    }
}
