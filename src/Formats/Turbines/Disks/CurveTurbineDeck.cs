using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Disks;

namespace ClusterFarm.Formats.Turbines.Disks;

/// <summary>A curve turbine's file, read and validated.</summary>
public sealed class CurveTurbineDeck(CurveTurbineModel model, string title, Location timeStepLocation) : TurbineDeck
{
    private static readonly Column[] Columns = [.. CurveTurbine.Channels.Select(channel => new Column(channel.Name, $"({channel.Unit})"))];

    /// <summary>The turbine.</summary>
    public CurveTurbineModel Model => model;

    /// <inheritdoc/>
    public override double TimeStep => model.TimeStep;

    /// <inheritdoc/>
    public override Location TimeStepLocation => timeStepLocation;

    /// <inheritdoc/>
    public override TurbineEnvelope Envelope { get; } =
        new(model.HubHeight * Vec3.UnitZ, model.Diameter / 2, TipOffset: 0, Tilt: 0, [model.Yaw], YawsFreely: false, MaxChord: 0, []);

    /// <inheritdoc/>
    public override double Cost => 1 / model.TimeStep;

    /// <inheritdoc/>
    public override TurbineDeck WithYawLoss(double exponent) =>
        new CurveTurbineDeck(model with { YawExponent = exponent }, title, timeStepLocation);

    /// <inheritdoc/>
    public override ITurbine Create(TurbineSite site)
    {
        TableSettings table = new(TableKind.Turbine, title, Text: true, BinaryTable.None, true, "ES12.5E2", Columns);
        return new CurveTurbine(model, site.OpenTable(site.OutputRoot, table with { Interval = TimeStep }));
    }
}
