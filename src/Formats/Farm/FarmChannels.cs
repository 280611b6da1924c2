using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Formats.Farm;

/// <summary>What a farm has for channels to refer to.</summary>
/// <param name="Radii">The radial nodes that channels count; likewise the distances and the wind points (m).</param>
/// <param name="Domain">The low-resolution grid, if it is known.</param>
internal sealed record ChannelScope(
    int Turbines, int[] Radii, double[] Distances, Vec3[] Points, Grid? Domain, WakeModel Model, bool Controlled);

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
            (Match? match, int sign) = name.Resolve(Recognise);
            if (match is null)
            {
                problems.Warn(name.Where, $"OutList: \"{Token.Shorten(name.Text, 40)}\" is no channel of the farm, and is left out");
                continue;
            }

            string? why = Obstacle(match, scope);

            // FAST.Farm has no radial profiles of Cartesian wakes. Ours are azimuthal means, under the header that its readers expect.
            bool isMean = !scope.Model.IsAxisymmetric && match.Has('n') && match.Has('d');
            columns.Add(new(name.Text, why is null && !isMean ? match.Family.Unit : "INVALID"));
            channels.Add(why is null ? Place(match, scope, sign) : default);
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

    /// <summary>The channel of a name in any letter case; null if it is unknown, or if an obstacle keeps it from having values.</summary>
    public static FarmChannel? Find(string name, ChannelScope scope, out string? obstacle)
    {
        Match? match = Recognise(name.ToUpperInvariant());
        obstacle = match is null ? null : Obstacle(match, scope);
        return match is null || obstacle is not null ? null : Place(match, scope, 1);
    }

    private static FarmChannel Place(Match match, ChannelScope scope, int sign) => new(
        match.Family.Quantity, match.Turbine, match.Component,
        Index: match.Has('n') ? scope.Radii[match.Radius] : match.Has('s') ? match.Index : 0,
        Distance: match.Has('d') ? scope.Distances[match.Index] : 0,
        Point: match.Has('p') ? scope.Points[match.Index] : default,
        Scale: sign * match.Family.Scale);

    private static string? Obstacle(Match match, ChannelScope scope)
    {
        FarmQuantity quantity = match.Family.Quantity;
        return quantity == FarmQuantity.Invalid ? "a super controller has no global inputs"
            : match.Turbine >= scope.Turbines ? $"NumTurbines is {scope.Turbines}"
            : match.Has('n') && match.Radius >= scope.Radii.Length ? $"NOutRadii is {scope.Radii.Length}"
            : match.Has('d') && match.Index >= scope.Distances.Length ? $"NOutDist is {scope.Distances.Length}"
            : match.Has('p') && match.Index >= scope.Points.Length ? $"NWindVel is {scope.Points.Length}"
            : match.Has('p') && scope.Domain?.Contains(scope.Points[match.Index]) == false
                ? "its point is outside the low-resolution domain"
            : match.Has('s') && !scope.Controlled ? "there is no super controller"
            : quantity == FarmQuantity.Circulation && !scope.Model.HasVortices ? "the wake is not curled"
            : quantity is >= FarmQuantity.RadialDeficit and <= FarmQuantity.ShearViscosity
                && scope.Model is { IsMarched: false, HasShapes: false }
                ? $"the {scope.Model} wake has neither a radial flow nor an eddy viscosity"
            : quantity == FarmQuantity.RadialDeficit && scope.Model.HasShapes ? $"the {scope.Model} wake has no radial flow"
            : null;
    }

    private static Match? Recognise(string name) =>
        Families.Select(family => Parse(name, family)).FirstOrDefault(match => match is not null);

    private static Match? Parse(ReadOnlySpan<char> name, Family family)
    {
        (int turbine, int component, int radius, int index) = (0, 0, 0, 0);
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

            component = part == 'c' ? name[0] - 'X' : component;
            turbine = part == 't' ? number - 1 : turbine;
            radius = part == 'n' ? number - 1 : radius;
            index = part is 'd' or 'p' or 's' ? number - 1 : index;
            name = name[length..];
        }

        return name.IsEmpty ? new(family, turbine, component, radius, index) : null;
    }

    private sealed record Family(string Pattern, FarmQuantity Quantity, string Unit, double Scale = 1);

    /// <summary>A name's family and its numbers, from 0. The index is that of a distance, a point or a signal.</summary>
    private sealed record Match(Family Family, int Turbine, int Component, int Radius, int Index)
    {
        public bool Has(char part) => Family.Pattern.Contains(part);
    }
}
