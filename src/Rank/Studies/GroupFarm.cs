using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Rank.Commands;
using ClusterFarm.Rank.Simulation;
using ClusterFarm.Studio.Studies;

namespace ClusterFarm.Rank.Studies;

/// <summary>
/// One rank's share of one run of a study. It writes no file. The group meets between steps, so that a failure or a stop on any of its
/// ranks ends the run on all of them, and the rest of the world goes on.
/// </summary>
internal sealed class GroupFarm(Communicator group, FarmCase input, (double Start, double End) period, bool hasWakes) : IFarmParts
{
    private const int MostWarnings = 5;

    private readonly List<(int Index, TurbineMeter Meter)> meters = [];
    private readonly SortedSet<string> warnings = new(StringComparer.Ordinal);
    private string? farmFailure;

    /// <summary>Runs to the end. This is a <see cref="FarmSimulation"/>.</summary>
    /// <param name="mustStop">Asked between steps.</param>
    /// <exception cref="OperationCanceledException">It has said yes on some rank.</exception>
    public JobResult Run(Func<bool> mustStop)
    {
        var model = CaseModel.Of(input);

        // Planes without a deficit need not live.
        var cell = model.Domain.Spacing.X;
        using var farm = Create(hasWakes ? model : model with { Wakes = model.Wakes with { Length = new(cell, 2 * cell) } });
        Meet(mustStop());
        for (Action step = farm!.Step; !farm.IsDone; Meet(mustStop()))
        {
            Attempt(step);
        }

        // A controller can fail in its last call too.
        Attempt(farm.Dispose);
        Meet(mustStop: false);
        var shares = Exchange(new Share([.. meters.Select(own => new Measured(own.Index, own.Meter.Statistics()))], [.. warnings]));
        return new()
        {
            Turbines = [.. shares.SelectMany(share => share.Turbines).OrderBy(turbine => turbine.Index).Select(turbine => turbine.Figures)],
            Warnings = [.. shares.SelectMany(share => share.Warnings).Distinct().Order(StringComparer.Ordinal).Take(MostWarnings)],
        };
    }

    public ITurbine CreateTurbine(int index, SuperControllerLink? signals, IPlatformLoad? mooring)
    {
        var deck = input.TurbineDecks[index];
        var site = CaseParts.SiteOf(input.Deck, index, (_, _) => NoRows.Sink, text => warnings.Add(text));
        meters.Add((index, new(deck.Create(site), index + 1, deck.TimeStep, period) { HidesWake = !hasWakes }));
        return meters[^1].Meter;
    }

    private Farm? Create(FarmModel model)
    {
        try
        {
            return Farm.Create(group, model, this);
        }
        catch (Exception failure) when (failure is ModelFailureException or InputException)
        {
            farmFailure = failure.Message;
            return null;
        }
    }

    private void Attempt(Action work)
    {
        try
        {
            work();
        }
        catch (ModelFailureException failure)
        {
            // The meters hold back the turbines' failures, and the wakes' come after the step's last message.
            farmFailure = failure.Message;
        }
        catch (InputException failure)
        {
            // A box of our own is damaged, in the middle of a step. That is no fault of the case.
            throw new IOException(failure.Message, failure);
        }
        catch (SystemException failure) when (group.Size == 1 && failure is not (IOException or OutOfMemoryException))
        {
            // Even an error of ours costs only its case, where no other rank waits for this one.
            farmFailure = ExitStatus.Of(failure).Message;
        }
    }

    private void Meet(bool mustStop)
    {
        var turbineFailure = meters.Find(static own => own.Meter.Failure is not null).Meter?.Failure;
        Span<long> counts = [mustStop ? 1 : 0, turbineFailure is null ? 0 : 1, farmFailure is null ? 0 : 1];
        group.Sum(counts);
        if (counts[0] > 0)
        {
            throw new OperationCanceledException();
        }

        if (counts[1] + counts[2] > 0)
        {
            // Messages start with "turbine N,". The lowest number is the one that a single rank would give.
            throw new ModelFailureException(Exchange(counts[1] > 0 ? turbineFailure : farmFailure).OfType<string>()
                .OrderBy(message => message.IndexOf(',')).ThenBy(message => message, StringComparer.Ordinal).First());
        }
    }

    private T[] Exchange<T>(T own)
    {
        var gathered = group.AllGather<byte>(StudyJson.Encode(own));
        var all = new T[group.Size];
        for (var rank = 0; rank < all.Length; rank++)
        {
            all[rank] = StudyJson.Decode<T>(gathered[rank]);
        }

        return all;
    }

    private sealed record Measured(int Index, TurbineStatistics Figures);

    private sealed record Share(Measured[] Turbines, string[] Warnings);
}
