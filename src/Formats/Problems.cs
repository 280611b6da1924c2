using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats;

/// <summary>Collects errors and warnings, each once, so that all can be reported together.</summary>
public sealed class Problems
{
    private readonly List<Problem> all = [];
    private readonly HashSet<Problem> seen = [];

    /// <summary>Everything found, in order.</summary>
    public IReadOnlyList<Problem> All => all;

    /// <summary>Every value that was read.</summary>
    public InputRecord Inputs { get; } = new();

    /// <summary>Whether anything forbids a run.</summary>
    public bool HasErrors => all.Exists(problem => problem.IsError);

    /// <summary>Records something that forbids a run.</summary>
    public void Error(Location where, string message) => Add(new(where, message));

    /// <summary>Records something that a run survives.</summary>
    public void Warn(Location where, string message) => Add(new(where, message, IsError: false));

    /// <summary>Records a departure from the modelling guidance.</summary>
    public void Advise(Location where, string message) => Add(new(where, message, IsError: false) { IsGuidance = true });

    /// <summary>Records a problem, unless it is there already.</summary>
    public void Add(Problem problem)
    {
        if (seen.Add(problem))
        {
            all.Add(problem);
        }
    }

    /// <summary>Runs a reader; if it gives up, records why and returns null.</summary>
    public T? Try<T>(Func<T?> read) where T : class
    {
        try
        {
            return read();
        }
        catch (InputException failure)
        {
            Add(failure.Problem);
            return null;
        }
    }
}
