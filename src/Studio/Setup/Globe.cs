using ClusterFarm.Formats;

namespace ClusterFarm.Studio.Setup;

/// <summary>Places on the WGS 84 ellipsoid.</summary>
internal static class Globe
{
    private const double Radius = 6378137, EccentricitySquared = 6.69437999014e-3;

    /// <summary>Degrees to metres, on the plane that touches the ellipsoid at the first turbine.</summary>
    public static Site[] Project(Site[] sites)
    {
        if (sites.FirstOrDefault(site => Math.Abs(site.X) > 360 || Math.Abs(site.Y) > 90) is { } stray)
        {
            throw new InputException(stray.Where, $"longitude {stray.X} and latitude {stray.Y} are no place on Earth; give degrees");
        }

        var (sine, cosine) = double.SinCosPi(sites[0].Y / 180);
        var origin = Place(sites[0]);
        return [.. sites.Select(site => (site, at: Place(site))).Select(pair =>
            pair.site with { X = pair.at.East, Y = cosine * (pair.at.Up - origin.Up) - sine * (pair.at.Out - origin.Out) })];

        (double Out, double East, double Up) Place(Site site)
        {
            var (latitude, longitude) = (double.SinCosPi(site.Y / 180), double.SinCosPi((site.X - sites[0].X) / 180));
            var normal = Radius / Math.Sqrt(1 - EccentricitySquared * latitude.SinPi * latitude.SinPi);
            return (normal * latitude.CosPi * longitude.CosPi, normal * latitude.CosPi * longitude.SinPi,
                normal * (1 - EccentricitySquared) * latitude.SinPi);
        }
    }
}
