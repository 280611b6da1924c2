namespace ClusterFarm.Studio.Studies;

/// <summary>Counts and times in a study's messages.</summary>
public static class Wording
{
    /// <summary>A number with its noun: 1 case, 2 cases.</summary>
    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : noun.EndsWith('h') ? "es" : "s")}";

    /// <summary>A time (s) as roughly as an estimate deserves.</summary>
    public static string Duration(double seconds) => seconds switch
    {
        < 90 => $"{Math.Ceiling(seconds):0} s",
        < 90 * 60 => $"{seconds / 60:0} min",
        _ => $"{seconds / 3600:0.#} h",
    };
}
