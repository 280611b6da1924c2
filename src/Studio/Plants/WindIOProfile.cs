using ClusterFarm.Formats.Decks;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Plants;

/// <summary>How the wind of a windIO resource grows with height, and so what its speeds come to at the hubs.</summary>
/// <param name="Shear">The exponent of the power law.</param>
/// <param name="Gain">The speed at hub height, over the one that the resource gives.</param>
/// <param name="Account">A line that says where both come from.</param>
internal sealed record WindIOProfile(double Shear, double Gain, string Account)
{
    private static readonly Bounds Heights = Bounds.Between(1, 1000);

    /// <param name="hub">The height (m) at which a case's wind is given.</param>
    /// <param name="usual">The exponent if the resource has none.</param>
    /// <param name="isChosen">Whether the user gave that exponent, so that it replaces the resource's.</param>
    public static WindIOProfile Read(YamlValue wind, double hub, double usual, bool isChosen)
    {
        var law = wind.Find("shear");
        var lawHeight = law?.Find("h_ref");
        var stated = wind.Find("reference_height") ?? (wind.Has("height") ? wind["height"] : lawHeight);
        var height = stated is null ? hub : Single(stated, Heights, "give the wind at one height");
        var (shear, source) = isChosen ? (usual, "--shear")
            : law is not null ? (Single(law["alpha"], SetupOptions.Shears, "give one, or --shear"), "the resource")
            : wind.Has("z0") ? (FromRoughness(wind, Math.Sqrt(height * hub)), "the roughness z0")
            : Math.Abs(height - hub) < 0.5 ? (usual, "the default, since the resource has none")
            : throw stated!.Refusal($"is {height} m, but the hubs are at {hub} m; add the resource's shear, or give --shear");
        var gain = Math.Pow(hub / height, shear);
        return new(shear, gain, $"  shear exponent {shear}, from {source}; speeds "
            + (height == hub ? $"hold at the hub height of {hub} m" : $"at {height} m are multiplied by {gain:F4} for hubs at {hub} m"));
    }

    private static double Single(YamlValue value, Bounds bounds, string remedy) =>
        Field.Of(value, value.Name).Within(bounds).Over(default, default, remedy)(0, 0);

    // The power law that has the slope of the neutral log law at one height
    private static double FromRoughness(YamlValue wind, double height) => wind.Has("LMO") || wind.Has("stability")
        ? throw wind[wind.Has("LMO") ? "LMO" : "stability"].Refusal("shapes the wind's profile, which must be a power law; give --shear")
        : Math.Round(Field.Of(wind["z0"], "time").Within(Bounds.Positive.AtMost(height / 3), "m").Values
            .Average(roughness => 1 / Math.Log(height / roughness)), 4);
}
