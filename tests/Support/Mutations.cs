using System.Text;
using ClusterFarm.Formats;

namespace ClusterFarm.Tests.Support;

/// <summary>
/// Damages files at random, the same way for the same seed, and checks that a reader always gives a result or a located message.
/// </summary>
internal static class Mutations
{
    private const long MostBytes = 200 << 20;

    private static readonly string[] Garbage =
    [
        "", "0", "-1", "1", "2", "3", "7", "0.5", "1e-30", "1e30", "-1e300", "999999", "2147483647", "-2147483648", "NaN", "Inf", "1,5",
        "abc", "\"", "\"\"",
        "DEFAULT", "True", "False", "9*", "1000000000*1", "*", "/", ".", "..", "END", "@", "---", "(",
    ];

    /// <param name="read">Reads the files, with the problems to record in; returns whether that gave a result.</param>
    public static void Survive(IReadOnlyList<string> files, int seed, int count, Func<Problems, bool> read)
    {
        Assert.True(read(new()), "The undamaged files must be readable.");
        var (random, refused) = (new Random(seed), 0);
        count *= int.TryParse(Environment.GetEnvironmentVariable("CLUSTERFARM_MUTATIONS"), out var factor) ? factor : 1;
        for (var round = 0; round < count; round++)
        {
            var path = files[random.Next(files.Count)];
            var original = File.ReadAllBytes(path);
            var (damaged, change) = original.Contains((byte)0) ? Binary(original, random) : Text(original, Path.GetFileName(path), random);
            File.WriteAllBytes(path, damaged);
            refused += Attempt(read, $"{Path.GetFileName(path)}, {change} (round {round})") ? 0 : 1;
            File.WriteAllBytes(path, original);
        }

        Assert.InRange(refused, 1, count - 1);
    }

    private static bool Attempt(Func<Problems, bool> read, string change)
    {
        var (problems, before, accepted) = (new Problems(), GC.GetAllocatedBytesForCurrentThread(), false);
        var failure = Record.Exception(() => accepted = problems.Try(() => read(problems) ? problems : null) is not null);
        Assert.True(failure is null, $"{change}: {failure}");
        Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MostBytes, $"{change}: too much memory");
        Assert.True(accepted != problems.HasErrors, $"{change}: a result must come without errors, and a refusal with one");
        Assert.All(problems.All, problem => Assert.True(
            !string.IsNullOrEmpty(problem.Where.File) && problem.Message.Length is > 10 and < 1000
                && !problem.Message.Contains('\n'), $"{change}: {problem}"));
        return accepted;
    }

    private static (byte[], string) Text(byte[] original, string name, Random random)
    {
        List<string> lines = [.. Encoding.UTF8.GetString(original).Split('\n')];

        // The start of a long table's file holds its structure.
        var at = random.Next(Math.Min(lines.Count - 1, lines.Count > 250 && random.Next(2) == 0 ? 12 : int.MaxValue));
        var change = random.Next(9);
        switch (change)
        {
            case 0:
                lines.RemoveAt(at);
                break;
            case 1:
                lines.Insert(at, lines[at]);
                break;
            case 2:
                (lines[at], lines[at + 1]) = (lines[at + 1], lines[at]);
                break;
            case 3:
                lines = [.. lines[..at], lines[at][..random.Next(lines[at].Length + 1)]];
                break;
            case 4:
                lines.Insert(at, $"@\"{name}\"");
                break;
            default:
                var words = lines[at].Split(' ', StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("").ToArray();
                words[lines[at].Contains(" - ") ? 0 : random.Next(words.Length)] = Garbage[random.Next(Garbage.Length)];
                lines[at] = string.Join("  ", words);
                break;
        }

        return (Encoding.UTF8.GetBytes(string.Join('\n', lines)),
            $"change {change} at line {at + 1}, now \"{lines.ElementAtOrDefault(at)}\"");
    }

    private static (byte[], string) Binary(byte[] original, Random random)
    {
        var at = random.Next(Math.Min(original.Length - 4, random.Next(4) == 0 ? int.MaxValue : 112)) & ~1;
        if (random.Next(5) == 0)
        {
            return (original[..at], $"cut at byte {at}");
        }

        int[] words = [0, 1, 2, -1, int.MaxValue, int.MinValue, 1 << 16, 0x7F7FFFFF, 0x7FC00000, 0x3A800000, 0x49000000, random.Next()];
        var (bytes, word) = (original.ToArray(), words[random.Next(words.Length)]);
        BitConverter.GetBytes(word).CopyTo(bytes, at);
        return (bytes, $"{word:X8} at byte {at}");
    }
}
