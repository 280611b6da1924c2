using ClusterFarm.Engine;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Reporting;

/// <summary>Words what has happened to the wakes, and brings all ranks' warnings to the user as the run goes.</summary>
internal sealed class Warnings(RunLog log) : IFarmObserver
{
    private WakeEvents told;

    public void Observe(Farm farm)
    {
        if ((farm.Flags & StepFlags.Warnings) != 0)
        {
            log.Gather();
        }
    }

    public void Arrive(Farm farm)
    {
        if (farm.WakeSubsteps > 1)
        {
            log.Note("the wake march would be unstable in one DT_Low, so it is taken in sub-steps where needed");
        }

        for (var at = 0; at < farm.Probes.Wakes.Count; at++)
        {
            var (turbine, wake) = farm.Probes.Wakes[at];
            if ((wake.Events & ~told) is not WakeEvents.None and var news)
            {
                told |= news;
                Tell(news, $"turbine {turbine + 1}, near t = {farm.Time:0.##} s");
            }
        }
    }

    private void Tell(WakeEvents news, string subject)
    {
        if (news.HasFlag(WakeEvents.LeftVertically))
        {
            log.Warn(
                "", "wake planes have left the low-resolution domain through its top or bottom; raise NZ_Low if they left through the top");
        }

        if (news.HasFlag(WakeEvents.WindFromBehind))
        {
            log.Warn(subject, "the wind meets the rotor from behind; any rotor sheds no wake for as long as that lasts");
        }

        if (news.HasFlag(WakeEvents.ThrustLimited))
        {
            log.Warn(subject, "the thrust coefficient exceeds 2, where the near-wake model ends; any such rotor is given the wake of 2");
        }
    }
}
