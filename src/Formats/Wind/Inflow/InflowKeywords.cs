using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Wind.Inflow;

/// <summary>The keywords of InflowWind's files. The farm takes the wind from its file, and a turbine the outputs from its own.</summary>
internal static class InflowKeywords
{
    private const string Wind = """
        WindType PropagationDir VFlowAng VelInterpCubic HWindSpeed RefHt PLexp FileName_Uni RefHt_Uni RefLength FileName_BTS
        FileNameRoot|FileName_Root TowerFile FileName_u FileName_v FileName_w nx ny nz dx dy dz RefHt_Hawc ScaleMethod SFx SFy SFz
        SigmaFx SigmaFy SigmaFz URef WindProfile PLExp_Hawc Z0 XOffset|InitPosition(x) CarryBox ShiftEvery ZeroMean
        """;

    private const string Outputs = "NWindVel WindVxiList WindVyiList WindVziList OutList";

    private const string Beams = """
        NumPulseGate PulseSpacing NumBeam FocalDistanceX FocalDistanceY FocalDistanceZ RotorApexOffsetPos URefLid MeasurementInterval
        LidRadialVel ConsiderHubMotion
        """;

    public static readonly KeywordClasses OfFarm = new KeywordClasses("the farm's InflowWind file")
        .Honoured(Wind)
        .WithoutEffect($"{Outputs} SensorType {Beams}", "FAST.Farm takes only the wind from this file")
        .WithoutEffect("Echo SumPrint", KeywordClasses.NoListings);

    public static readonly KeywordClasses OfTurbine = new KeywordClasses("a turbine's InflowWind file")
        .Honoured(Outputs)
        .Refused("SensorType", "a lidar")
        .WithoutEffect(Beams, "they describe the lidar")
        .WithoutEffect(Wind, "a turbine in a farm stands in the farm's wind")
        .WithoutEffect("Echo SumPrint", KeywordClasses.NoListings);

    public static readonly KeywordClasses OfBladedScaling = new KeywordClasses("Bladed's scaling file")
        .Honoured("UBAR REFHT TI TI_V TI_W WDIR FLINC WINDF WSHEAR VLINSHEAR HLINSHEAR REFLENGTH XOffset");
}
