using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Formats.Farm;

/// <summary>What a farm has for channels to refer to.</summary>
/// <param name="Points">For each wind point, whether it lies in the domain.</param>
internal sealed record ChannelScope(int Turbines, int Radii, int Distances, bool[] Points, WakeModel Model, bool Controlled);

/// <summary>The names of the farm's channels.</summary>
internal static class FarmChannels
{
    private const double Degrees = 180 / Math.PI;

    // In a pattern, lower-case letters stand for numbers from 1: t a turbine, n a radius, d a distance, p a point, s a signal.
    // The letter c stands for X, Y or Z.
    private static readonly Family[] Families =
    [
        new("RTAXScTt", FarmQuantity.RotorAxis, "(-)"),
        new("RTPOScTt", FarmQuantity.RotorPosition, "(m)"),
        new("RTDIAMTt", FarmQuantity.RotorDiameter, "(m)"),
        new("YAWERRTt", FarmQuantity.YawError, "(deg)", Degrees),
        new("AZISKEWTt", FarmQuantity.SkewAzimuth, "(deg)", Degrees),
        new("AZISKEWFILTTt", FarmQuantity.FilteredSkewAzimuth, "(deg)", Degrees),
        new("RTSKEWTt", FarmQuantity.Skew, "(deg)", Degrees),
        new("RTSKEWFILTTt", FarmQuantity.FilteredSkew, "(deg)", Degrees),
        new("TIAMBTt", FarmQuantity.TurbulenceIntensity, "(percent)", 100),
        new("RTVAMBTt", FarmQuantity.AmbientSpeed, "(m/s)"),
        new("RTVAMBFILTTt", FarmQuantity.FilteredAmbientSpeed, "(m/s)"),
        new("RTVRELTt", FarmQuantity.RelativeSpeed, "(m/s)"),
        new("RTCTAVGTt", FarmQuantity.RotorThrustCoefficient, "(-)"),
        new("RTGAMCURLTt", FarmQuantity.Circulation, "(m^2/s)"),
        new("CTTtNn", FarmQuantity.ThrustCoefficient, "(-)"),
        new("WKAXScTtDd", FarmQuantity.WakeAxis, "(-)"),
        new("WKPOScTtDd", FarmQuantity.WakePosition, "(m)"),
        new("WKVELcTtDd", FarmQuantity.WakeVelocity, "(m/s)"),
        new("WKDIAMTtDd", FarmQuantity.WakeDiameter, "(m)"),
        new("WKDFVXTtNnDd", FarmQuantity.AxialDeficit, "(m/s)"),
        new("WKDFVRTtNnDd", FarmQuantity.RadialDeficit, "(m/s)"),
        new("EDDVISTtNnDd", FarmQuantity.EddyViscosity, "(m^2/s)"),
        new("EDDAMBTtNnDd", FarmQuantity.AmbientViscosity, "(m^2/s)"),
        new("EDDSHRTtNnDd", FarmQuantity.ShearViscosity, "(m^2/s)"),
        new("WpVAMBc", FarmQuantity.AmbientWind, "(m/s)"),
        new("WpVDISc", FarmQuantity.DisturbedWind, "(m/s)"),
        new("SCTtINs", FarmQuantity.ControllerMeasurement, "(user)"),
        new("SCTtOTs", FarmQuantity.ControllerCommand, "(user)"),
        new("SCGBLOTs", FarmQuantity.GlobalCommand, "(user)"),
        new("SCGBLINs", FarmQuantity.Invalid, "(user)"),
    ];

    /// <summary>Makes a column of each known name. One that this farm cannot give becomes zeros; an unknown one is dropped.</summary>
    public static (List<Column>, List<FarmChannel>) Resolve(IReadOnlyList<ChannelName> names, ChannelScope scope, Problems problems)
    {
        (List<Column> columns, List<FarmChannel> channels) = ([], []);
        List<(ChannelName Name, string Why)> empty = [];
        foreach (ChannelName name in names)
        {
            (Match? match, int sign) = name.Resolve(Find);
            if (match is null)
            {
                problems.Warn(name.Where, $"OutList: \"{Token.Shorten(name.Text, 40)}\" is no channel of the farm, and is left out");
                continue;
            }

            string? why = Obstacle(match, scope);

            // FAST.Farm has no radial profiles of Cartesian wakes. Ours are azimuthal means, under the header that its readers expect.
            bool isMean = scope.Model != WakeModel.Polar && match.Family.Pattern.Contains('n') && match.Family.Pattern.Contains('d');
            columns.Add(new(name.Text, why is null && !isMean ? match.Family.Unit : "INVALID"));
            channels.Add(why is null ? match.Channel with { Scale = sign * match.Family.Scale } : default);
            if (why is not null)
            {
                empty.Add((name, why));
            }
        }

        if (empty is [var first, ..])
        {
            string others = empty.Count > 1 ? $"; so will {empty.Count - 1} more that do not apply to this farm" : "";
            problems.Advise(first.Name.Where, $"OutList: {first.Name.Text} will be a column of zeros, since {first.Why}{others}");
        }

        return (columns, channels);
    }

    private static string? Obstacle(Match match, ChannelScope scope)
    {
        (FarmChannel channel, string pattern) = (match.Channel, match.Family.Pattern);
        return channel.Quantity == FarmQuantity.Invalid ? "a super controller has no global inputs"
            : channel.Turbine >= scope.Turbines ? $"NumTurbines is {scope.Turbines}"
            : pattern.Contains('n') && channel.Radius >= scope.Radii ? $"NOutRadii is {scope.Radii}"
            : pattern.Contains('d') && channel.Index >= scope.Distances ? $"NOutDist is {scope.Distances}"
            : pattern.Contains('p') && channel.Index >= scope.Points.Length ? $"NWindVel is {scope.Points.Length}"
            : pattern.Contains('p') && !scope.Points[channel.Index] ? "its point is outside the low-resolution domain"
            : pattern.Contains('s') && !scope.Controlled ? "there is no super controller"
            : channel.Quantity == FarmQuantity.Circulation && scope.Model != WakeModel.Curled ? "the wake is not curled"
            : null;
    }

    private static Match? Find(string name)
    {
        foreach (Family family in Families)
        {
            if (Parse(name, family) is { } channel)
            {
                return new(family, channel);
            }
        }

        return null;
    }

    private static FarmChannel? Parse(ReadOnlySpan<char> name, Family family)
    {
        var channel = new FarmChannel { Quantity = family.Quantity };
        foreach (char part in family.Pattern)
        {
            int length = 1, number = 0;
            if (name.IsEmpty || (char.IsUpper(part) && name[0] != part) || (part == 'c' && name[0] is < 'X' or > 'Z'))
            {
                return null;
            }

            if (char.IsLower(part) && part != 'c')
            {
                length = name.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : name.Length;
                if (length > 7 || !int.TryParse(name[..length], out number) || number == 0)
                {
                    return null;
                }
            }

            channel = part switch
            {
                'c' => channel with { Component = name[0] - 'X' },
                't' => channel with { Turbine = number - 1 },
                'n' => channel with { Radius = number - 1 },
                'd' or 'p' or 's' => channel with { Index = number - 1 },
                _ => channel,
            };
            name = name[length..];
        }

        return name.IsEmpty ? channel : null;
    }

    private sealed record Family(string Pattern, FarmQuantity Quantity, string Unit, double Scale = 1);

    private sealed record Match(Family Family, FarmChannel Channel);
}
