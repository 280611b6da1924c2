namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>One turbine's private copy of a Bladed-style controller library. Disposing it makes the last call, and unloads it.</summary>
public interface IControllerLibrary : IDisposable
{
    /// <summary>What messages call it, such as "the controller libdiscon.so".</summary>
    string Title { get; }

    /// <summary>The swap array, at first zero and kept between calls. The copy fills in the status and the strings' lengths.</summary>
    Span<float> Records { get; }

    /// <summary>A stream of its own, at first empty, in which the calls are recorded.</summary>
    Stream Journal { get; }

    /// <summary>Calls the procedure, with the super controller's signals if there are any. A failure or crash is a model failure.</summary>
    /// <param name="replaying">Whether this call was made before, so that its messages have been shown already.</param>
    void Invoke(SuperControllerLink? signals, bool replaying);

    /// <summary>Ends the library, if it has been called, and starts again with a fresh copy and zeroed records.</summary>
    void Renew();
}
