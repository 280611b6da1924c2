using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind;

/// <summary>The undisturbed wind of a farm, whatever its source. Immutable, and safe to share between threads.</summary>
public interface IFarmWind
{
    /// <summary>The wind on a window of the low-resolution grid.</summary>
    IAmbientGrid OpenDomain(GridWindow window);

    /// <summary>The wind in a turbine's box. Turbines count from 0.</summary>
    IAmbientGrid OpenBox(int turbineIndex);
}
