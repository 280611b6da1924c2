using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Tests.Support;

/// <summary>Holds a reader to the classes of its keywords.</summary>
internal static class KeywordAudit
{
    /// <summary>Fails with every fault that <see cref="Faults"/> finds.</summary>
    public static void Check(KeywordClasses classes, params IEnumerable<Problems> readings)
    {
        var faults = Faults(classes, readings);
        Assert.True(faults.Count == 0, $"In {classes.File}:\n{string.Join('\n', faults)}");
    }

    /// <summary>
    /// The keywords that were met or read but are in no class, those said to be without effect that were read, and those said to be
    /// honoured or refused that were never read. A value counts as read once it is in <see cref="Problems.Inputs"/>.
    /// </summary>
    /// <param name="readings">Readings of cases that between them switch on every part of the file; they may have errors.</param>
    public static List<string> Faults(KeywordClasses classes, params IEnumerable<Problems> readings)
    {
        List<string> faults = [];
        HashSet<ClassedKeyword> read = [];
        foreach (var problems in readings)
        {
            bool IsOurs(Location where) => problems.Inputs.Classes.GetValueOrDefault(where.File) == classes;
            faults.AddRange(problems.All.Where(problem => IsOurs(problem.Where) && problem.Message.Contains(" is no keyword of "))
                .Select(problem => $"{problem.Message.Split(' ')[0]} is in the file, but in no class"));

            // Notes of whole files, such as "the file that DLL_FileName names", are no keywords.
            foreach (var input in problems.Inputs.Values.Where(input => IsOurs(input.Where) && !input.Keyword.Contains(' ')))
            {
                if (classes.Find(input.Keyword) is { } keyword)
                {
                    read.Add(keyword);
                }
                else
                {
                    faults.Add($"{input.Keyword} is read, but in no class");
                }
            }
        }

        faults.AddRange(classes.All.Where(keyword => read.Contains(keyword) == (keyword.Treatment == Treatment.WithoutEffect))
            .Select(keyword => $"{keyword.Name} is classed as {keyword.Treatment}, but is {(read.Contains(keyword) ? "" : "never ")}read"));
        return [.. faults.Distinct()];
    }
}
