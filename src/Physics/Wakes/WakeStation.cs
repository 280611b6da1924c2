using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// A wake at a distance downstream, interpolated between its planes for output. All is zero where the wake is not defined.
/// </summary>
public sealed class WakeStation(int radii)
{
    private const int ProfileKinds = (int)WakeProfile.ShearViscosity + 1;
    private readonly float[] profiles = new float[ProfileKinds * radii];
    private readonly float[] downstream = new float[radii];
    private Wake? wake;
    private int slot;
    private double fraction;
    private int profilesRead;

    /// <summary>The unit normal.</summary>
    public Vec3 Axis { get; private set; }

    /// <summary>The centre (m).</summary>
    public Vec3 Position { get; private set; }

    /// <summary>The plane velocity (m/s).</summary>
    public Vec3 Velocity { get; private set; }

    /// <summary>The wake diameter (m).</summary>
    public double Diameter { get; private set; }

    /// <summary>Finds a distance (m) in a wake. The wake is not defined where it has not arrived, or where planes have overtaken.</summary>
    public void Locate(Wake source, double distance)
    {
        (wake, profilesRead, Axis, Position, Velocity, Diameter) = (null, 0, default, default, default, 0);
        slot = -1;
        for (var start = 0; start + 1 < source.Count; start++)
        {
            bool passedStart = source[start].State.Distance <= distance, passedEnd = source[start + 1].State.Distance <= distance;
            if (passedEnd && !passedStart)
            {
                return;
            }

            slot = passedStart && !passedEnd ? start : slot;
        }

        if (slot >= 0)
        {
            wake = source;
            PlaneState a = source[slot].State, b = source[slot + 1].State;
            fraction = (distance - a.Distance) / (b.Distance - a.Distance);
            Axis = Vec3.Lerp(a.Normal, b.Normal, fraction).Normalized();
            Position = new WakeVolume(a.Centre, a.Normal, b.Centre, b.Normal, source.Model.Layout).Centre(fraction);
            Velocity = Vec3.Lerp(source.Velocity(slot), source.Velocity(slot + 1), fraction);
            Diameter = double.Lerp(a.WakeDiameter, b.WakeDiameter, fraction);
        }
    }

    /// <summary>A profile's value at a radial node.</summary>
    public double Profile(WakeProfile kind, int node)
    {
        if (wake is null)
        {
            return 0;
        }

        var profile = profiles.AsSpan((int)kind * radii, radii);
        if ((profilesRead & (1 << (int)kind)) == 0)
        {
            profilesRead |= 1 << (int)kind;
            var near = (1 - fraction) * Read(wake, kind, slot, profile);
            var far = fraction * Read(wake, kind, slot + 1, downstream);
            for (var j = 0; j < radii; j++)
            {
                profile[j] = (float)(near * profile[j] + far * downstream[j]);
            }
        }

        return profile[node];
    }

    /// <summary>Reads one plane's profile, and returns the factor that it is to be shown with.</summary>
    private static double Read(Wake wake, WakeProfile kind, int slot, Span<float> destination)
    {
        wake.Model.ReadProfile(kind, wake[slot], slot + 1 < wake.Count ? wake[slot + 1] : null, wake.FilteredRelativeSpeed, destination);
        return kind is WakeProfile.AxialDeficit or WakeProfile.RadialDeficit ? wake.Fade(slot) : 1;
    }
}
