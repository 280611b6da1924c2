using ClusterFarm.Physics;

namespace ClusterFarm.Tests.Formats.Farm;

public class FarmChannelsTests
{
    [Theory]
    [InlineData("RtPosZT120", FarmQuantity.RotorPosition, 119, 2, 0, 0, 1, "(m)")]
    [InlineData("-tiambt2", FarmQuantity.TurbulenceIntensity, 1, 0, 0, 0, -100, "(percent)")]
    [InlineData("mRtSkewFiltT1", FarmQuantity.FilteredSkew, 0, 0, 0, 0, -180 / Math.PI, "(deg)")]
    [InlineData("_EddShrT10N25D12", FarmQuantity.ShearViscosity, 9, 0, 3, 200, -1, "INVALID")]
    [InlineData("W1VDisY", FarmQuantity.DisturbedWind, 0, 1, 0, 0, 1, "(m/s)")]
    [InlineData("RtDiamT121", FarmQuantity.Invalid, 0, 0, 0, 0, 0, "INVALID")]
    [InlineData("CtT1N26", FarmQuantity.Invalid, 0, 0, 0, 0, 0, "INVALID")]
    [InlineData("RtGamCurlT1", FarmQuantity.Invalid, 0, 0, 0, 0, 0, "INVALID")]
    [InlineData("SCT1In1", FarmQuantity.Invalid, 0, 0, 0, 0, 0, "INVALID")]
    public void A_name_gives_its_quantity_without_caps_on_the_numbers(
        string name, FarmQuantity quantity, int turbine, int component, int node, double distance, double scale, string unit)
    {
        using var farm = new FarmText().Set("Mod_Wake 3", "NOutRadii 25", "OutRadii 25*3", "NOutDist 12", "OutDist 12*200");
        farm.Place([.. Enumerable.Repeat("0 0 0 \"turbine.fst\" -64 -63 20 16 14 13", 120)]);
        var outputs = farm.Load(farm.Text.Replace("WkDfVxT2N03D2", name)).Deck.Outputs;
        Assert.Equal(new(quantity, turbine, component, node, distance, Scale: scale), outputs.Channels[2] with { Point = default });
        Assert.Equal(new(name, unit), outputs.Table.Columns[2]);
    }

    [Theory]
    [InlineData("RtPosWT1")]
    [InlineData("RtDiamT0")]
    [InlineData("RtDiamT1x")]
    [InlineData("RtDiamT99999999999")]
    public void An_unknown_name_is_left_out_with_a_warning(string name)
    {
        using var farm = new FarmText();
        Assert.Equal(2, farm.Load(farm.Text.Replace("WkDfVxT2N03D2", name)).Deck.Outputs.Channels.Count);
        Assert.Equal(farm.LineOf("OutList") + 2, Assert.Single(farm.Warnings).Where.Line);
    }
}
