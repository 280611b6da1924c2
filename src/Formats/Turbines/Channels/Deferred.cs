namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>An input that only some channels need. It is read at once, but a mistake counts only when one is used.</summary>
internal sealed class Deferred<T> where T : class
{
    private readonly T? value;
    private readonly Problem? mistake;

    public Deferred(Func<T> read)
    {
        try
        {
            value = read();
        }
        catch (InputException failure)
        {
            mistake = failure.Problem;
        }
    }

    /// <summary>Null if the input is wrong.</summary>
    public T? IfValid => value;

    public T Value => value ?? throw new InputException(mistake!.Where, mistake.Message);
}
