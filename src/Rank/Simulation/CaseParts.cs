using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Engine.Planning;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Hosting.Controllers;
using ClusterFarm.Physics;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Wind;
using ClusterFarm.Rank.Ambient;
using ClusterFarm.Rank.Reporting;

namespace ClusterFarm.Rank.Simulation;

/// <summary>Makes a case's turbines, controller and wind feed for one rank, with their tables and their way to the user.</summary>
/// <param name="tablesOf">Opens the tables of a turbine, by its index.</param>
internal sealed class CaseParts(
    Communicator world, FarmCase farm, FarmPlan plan, Func<int, Func<string, TableSettings, IRowSink>> tablesOf, RunLog log) : IFarmParts
{
    private readonly FarmDeck deck = farm.Deck;

    /// <summary>What a deck tells one of its turbines, by its index.</summary>
    public static TurbineSite SiteOf(FarmDeck deck, int index, Func<string, TableSettings, IRowSink> openTable, Action<string> warn) =>
        new(index + 1, deck.Turbines[index].Position, $"{deck.Root}.T{index + 1}", deck.Clock.Duration, openTable, warn)
        {
            ReadInterval = deck.Clock.Step,
            SharesSea = deck.SharesSea,
        };

    public ITurbine CreateTurbine(int index, SuperControllerLink? signals, IPlatformLoad? mooring)
    {
        var name = $"turbine {index + 1}";
        return farm.TurbineDecks[index].Create(SiteOf(deck, index, tablesOf(index), text => log.Warn(name, text)) with
        {
            Inform = text => log.Note(name, text),
            SuperController = signals,
            SharedMooring = mooring,
        });
    }

    public IFarmController? CreateController()
    {
        if (deck.SuperController is null)
        {
            return null;
        }

        const string Subject = "super controller";
        var controller = new ReplayedSuperController(
            deck.SuperController, deck.Turbines.Count, deck.Clock, text => log.Warn(Subject, text), text => log.Note(Subject, text));
        if (controller.Signals.GlobalCommands is > 0 and var count && farm.UsesLibrary)
        {
            controller.Dispose();
            throw new InputException(
                farm.Inputs.First(input => input.Keyword == "SC_FileName").Where,
                $"SC_FileName has NumSC2CtrlGlob = {count}, but --openfast-library cannot pass on global commands; "
                + "send them among each turbine's own, or leave the option out");
        }

        return controller;
    }

    public IWindFeed? CreateWindFeed(IAmbientGrid? domain, IReadOnlyList<IAmbientGrid> boxes) =>
        AmbientLoader.For(world, plan, domain, boxes);

    /// <summary>The files of the lines that a turbine houses are among its own, to be flushed and saved with them.</summary>
    public IRowSink? OpenMooringTable(int turbine, MooringRecording recording) =>
        farm.SharedMooring!.Open(recording, deck.Root + ".FarmMD", tablesOf(turbine));
}
