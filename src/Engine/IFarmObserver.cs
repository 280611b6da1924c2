namespace ClusterFarm.Engine;

/// <summary>Follows a farm on one rank. Every rank's observers are called together, so they may communicate.</summary>
public interface IFarmObserver
{
    /// <summary>Sees a level once, through <see cref="Farm.Probes"/>. The turbines themselves may be on their way to the next.</summary>
    void Observe(Farm farm)
    {
    }

    /// <summary>Follows each step, with the farm at rest at its new level. It can be read, commanded and saved.</summary>
    void Arrive(Farm farm)
    {
    }
}
