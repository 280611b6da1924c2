using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics;

namespace ClusterFarm.Studio.Studies;

/// <summary>Runs a farm, and gives every rank of its group the same statistics and warnings.</summary>
/// <param name="period">The times (s) between which it is averaged.</param>
/// <param name="hasWakes">False if each turbine is to see the ambient wind alone.</param>
/// <exception cref="ModelFailureException">On every rank, with the same message.</exception>
public delegate JobResult FarmSimulation(FarmCase farm, (double Start, double End) period, bool hasWakes);

/// <summary>Does a study's jobs on one rank of a group. The group's other ranks do the same, and find the same results.</summary>
public sealed class JobRunner(StudyPlan plan, int rank, FarmSimulation simulate)
{
    private readonly string folder = StudyFolder.OfRank(plan, rank);

    /// <summary>A job's result, or its failure. What would fail any other job too, such as a full disk, is thrown.</summary>
    public JobResult Run(StudyJob job)
    {
        try
        {
            var result = job.Kind switch
            {
                JobKind.Plain => Plain(job),
                JobKind.Steered => Simulate(job, job.Offsets),
                JobKind.Search => new() { Offsets = new YawSearch(plan.Farm, job, offsets => Simulate(job, offsets).Turbines).Run() },
                _ => new() { Turbines = [CurvePoint(job)] },
            };
            return result with { Warnings = Array.ConvertAll(result.Warnings, WithoutFolders) };
        }
        catch (Exception failure) when (failure is ModelFailureException or InputException)
        {
            return new() { Failure = WithoutFolders(failure.Message) };
        }
    }

    private JobResult Plain(StudyJob job)
    {
        var farm = Load(job, offsets: null);
        var waked = simulate(farm, plan.Period(job.Wind), hasWakes: true);
        var facing = farm.TurbineDecks.All(deck => deck.Envelope.Yaws[0] == 0) ? farm : Load(job, new double[plan.Farm.Count]);
        return waked with { Free = simulate(facing, plan.Period(job.Wind), hasWakes: false).Turbines };
    }

    private JobResult Simulate(StudyJob job, double[]? offsets) => simulate(Load(job, offsets), plan.Period(job.Wind), hasWakes: true);

    private TurbineStatistics CurvePoint(StudyJob job)
    {
        var farm = Load(job, new double[plan.Farm.Count]);
        return LoneTurbine.Run(farm.TurbineDecks[job.Turbine], job.Turbine + 1, farm.Deck.Root, job.Wind.Speed, plan.Farm.Setup.Shear);
    }

    private FarmCase Load(StudyJob job, double[]? offsets)
    {
        var boxes = job.Kind == JobKind.Curve ? null : StudyFolder.BoxesFromRank(job.Seed);
        return plan.Farm.Decks.Load(plan.Farm.Decks.Write(folder, job.Wind, job.Seed, offsets, boxes), new());
    }

    /// <summary>A message as it would be on any rank, and in any folder.</summary>
    private string WithoutFolders(string message) =>
        message.Replace(Path.GetFullPath(folder) + Path.DirectorySeparatorChar, "").Replace(folder + Path.DirectorySeparatorChar, "");
}
