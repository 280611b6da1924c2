namespace ClusterFarm.Physics.Turbines;

/// <summary>One output channel of a running turbine.</summary>
/// <param name="Unit">As a table's heading has it, without the parentheses.</param>
/// <param name="Read">Gives what an output row at the present instant would hold, and changes nothing.</param>
public sealed record TurbineChannel(string Unit, Func<float> Read);

/// <summary>How a turbine's files speak of it: the names of its channels, and of the inputs that keep it from obeying.</summary>
/// <param name="FindChannel">Gives the unit and the reader of a channel; null for an unknown name.</param>
/// <param name="Remedy">Says which input to change.</param>
public sealed record TurbineTerms<T>(
    Func<string, (string Unit, Func<T, double> Read)?> FindChannel, Func<Obstacle, string> Remedy, WindGaugeLayout Wind);

/// <summary>What turbines with and without <see cref="TurbineTerms{T}"/> say and do about a command.</summary>
internal static class Refusals
{
    public static string? Word<T>(in TurbineCommand command, Obstacle? obstacle, TurbineTerms<T>? terms) =>
        command.Fault ?? (terms is null ? obstacle?.Reason : obstacle?.With(terms.Remedy(obstacle)));

    public static void RequireAble(this ITurbine turbine, in TurbineCommand command)
    {
        if (turbine.Refusal(command) is { } reason)
        {
            throw new ArgumentException(reason, nameof(command));
        }
    }
}
