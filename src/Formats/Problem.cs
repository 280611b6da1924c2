namespace ClusterFarm.Formats;

/// <summary>A place in an input file. Lines count from 1; line 0 means the file as a whole.</summary>
public readonly record struct Location(string File, int Line = 0)
{
    /// <summary>The place as editors understand it: <c>file:line</c>.</summary>
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

/// <summary>Something wrong with the input: where, and a sentence with the keyword, what was found and what would work.</summary>
public sealed record Problem(Location Where, string Message, bool IsError = true)
{
    /// <summary>Whether this warning is only advice on modelling, which never ends a run, whatever its AbortLevel.</summary>
    public bool IsGuidance { get; init; }

    /// <summary>The one-line message.</summary>
    public override string ToString() => $"{Where}: {Message}";
}

/// <summary>Input so wrong that reading cannot go on.</summary>
public sealed class InputException(Location where, string message) : Exception($"{where}: {message}")
{
    /// <summary>The located problem.</summary>
    public Problem Problem { get; } = new(where, message);
}
