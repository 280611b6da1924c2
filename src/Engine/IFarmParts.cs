using ClusterFarm.Physics;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Engine;

/// <summary>Makes the parts of one rank's share of a farm that may hold files or foreign code. The farm disposes of them.</summary>
public interface IFarmParts
{
    /// <summary>Makes a turbine that this rank owns, ready to be started or restored.</summary>
    /// <param name="index">Its position in the farm's list, from 0.</param>
    /// <param name="signals">Its link to a super controller, if there is one.</param>
    /// <param name="mooring">The load of the shared lines, if any hold it.</param>
    ITurbine CreateTurbine(int index, SuperControllerLink? signals, IPlatformLoad? mooring);

    /// <summary>Makes the farm's controller, if it has one. Called on rank 0 only, before any turbine is made.</summary>
    IFarmController? CreateController() => null;

    /// <summary>Makes what loads the ambient wind, if that has to be done level by level.</summary>
    /// <param name="domain">The wind on this rank's cells, if it has any.</param>
    /// <param name="boxes">The wind in its turbines' boxes.</param>
    IWindFeed? CreateWindFeed(IAmbientGrid? domain, IReadOnlyList<IAmbientGrid> boxes) => null;

    /// <summary>
    /// Where the rows of a recording of the shared lines go, if anywhere. It belongs with a turbine that was made before.
    /// </summary>
    IRowSink? OpenMooringTable(int turbine, MooringRecording recording) => null;
}

/// <summary>Loads the ambient wind of a rank.</summary>
public interface IWindFeed : IDisposable
{
    /// <summary>Called by all ranks together, before anything reads a level's wind. Levels may come again, and in any order.</summary>
    void Load(int level);
}
