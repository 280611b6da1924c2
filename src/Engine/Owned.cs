using ClusterFarm.Physics;

namespace ClusterFarm.Engine;

/// <summary>Things that hold files or foreign code, to be closed in reverse order: all of them, even if one fails.</summary>
public sealed class Owned : IDisposable
{
    private readonly Stack<IDisposable> items = [];

    /// <summary>Takes an item over, unless it is null, and returns it.</summary>
    public T Keep<T>(T item) where T : IDisposable?
    {
        if (item is not null)
        {
            items.Push(item);
        }

        return item;
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        try
        {
            while (items.TryPop(out var item))
            {
                item.Dispose();
            }
        }
        catch (Exception failure) when (failure is IOException or ModelFailureException)
        {
            Dispose();
            throw;
        }
    }
}
