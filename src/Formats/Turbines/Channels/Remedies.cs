using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>Which input lets a turbine obey a command that it refuses.</summary>
internal static class Remedies
{
    private static readonly Dictionary<Obstacle, string> Inputs = new()
    {
        [Obstacle.NoController] = "set CompServo = 1 in its main file",
        [Obstacle.FixedYaw] = "set YawDOF = True in the file that EDFile names",
        [Obstacle.NoYawSpring] = "give YawSpr and YawDamp values above 0 in its ServoDyn file",
        [Obstacle.NoYawRate] = "give YawManRat a value above 0 in its ServoDyn file",
        [Obstacle.LibraryYaws] = "set YCMode = 0 in its ServoDyn file",
        [Obstacle.LibraryRegulates] = "set PCMode = 3 and VSContrl = 1 in its ServoDyn file, for the built-in controller",
        [Obstacle.NoPitchRate] = "give every PitManRat a value above 0 in its ServoDyn file",
        [Obstacle.PitchManoeuvre] = "set every TPitManS beyond the end of the run in its ServoDyn file",
        [Obstacle.NoRegulator] = "set PCMode = 3 in its ServoDyn file, with a pitch.ipt beside it",
        [Obstacle.FixedTorqueLaw] = "set VSContrl = 1 in its ServoDyn file, or let pitch.ipt regulate power",
        [Obstacle.FixedSpeed] = "set GenDOF = True in the file that EDFile names",
        [Obstacle.PitchBeyondTable] = "extend AeroDisk's table in Pitch: by the offset, or for a stop up to 90 deg",
    };

    public static string For(Obstacle obstacle) => Inputs[obstacle];

    /// <summary>The whole refusal, as a running turbine words it; null for no obstacle.</summary>
    public static string? Refusal(Obstacle? obstacle) => obstacle?.With(For(obstacle));
}
