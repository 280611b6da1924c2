using System.Diagnostics;
using ClusterFarm.Comm;

namespace ClusterFarm.Rank.Reporting;

/// <summary>
/// Shows how far a run is and how long the rest will take: one line that rewrites itself on a terminal, and elsewhere a plain line at
/// each tenth of the run or each minute.
/// </summary>
internal sealed class Progress(double duration)
{
    private readonly bool rewrites = !Console.IsOutputRedirected && !World.HasLauncher;
    private long shownAt = Stopwatch.GetTimestamp();
    private double? shownTime;
    private int width;

    public void Show(double time)
    {
        shownTime ??= time;
        var (seconds, advanced) = (Stopwatch.GetElapsedTime(shownAt).TotalSeconds, time - shownTime.Value);
        if (advanced <= 0 || !(rewrites ? seconds >= 0.5 : advanced >= duration / 10 || seconds >= 60))
        {
            return;
        }

        // The latest pace is the best guide, since steps get dearer while the wakes grow.
        var left = TimeSpan.FromSeconds(Math.Min(Math.Ceiling((duration - time) * seconds / advanced), 1e9));
        var line = $"t = {time:0.#} s of {duration:0.#} s ({100 * time / duration:0} %), about {(int)left.TotalHours}:{left:mm\\:ss} left";
        Console.Out.Write(rewrites ? $"\r{line.PadRight(width)}\r" : line + "\n");
        Console.Out.Flush();
        (shownAt, shownTime, width) = (Stopwatch.GetTimestamp(), time, line.Length);
    }

    /// <summary>Blanks the rewriting line, before something else is printed.</summary>
    public void Clear()
    {
        if (rewrites && width > 0)
        {
            Console.Out.Write($"{new string(' ', width)}\r");
            width = 0;
        }
    }
}
