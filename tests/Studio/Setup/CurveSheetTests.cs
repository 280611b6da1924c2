using ClusterFarm.Formats;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Setup;

public class CurveSheetTests
{
    // At 8 m/s the dynamic pressure on an 80-m rotor is 197.04 kN, and the wind's power 1576.3 kW; at 4 m/s a quarter and an eighth.
    [Theory]
    [InlineData("wind_m_s,power_kW,thrust_coefficient\n4,66.6,0.818\n8,696,0.806\n")]
    [InlineData("V80\nCt;Power coefficient;Power (MW);Wind speed (m/s)\n0,818;0,3;0,0666;4\n0,806;0,4;0,696;8\n")]
    [InlineData("Wind speed (m/s),Power (K W),Ct\n4,66.6,0.818\n8,696,0.806\n")]
    [InlineData("4 66.6 0.818\n8 696 0.806\n")]
    [InlineData("wind,power,ct\n8,696,0.806\n4,66.6,0.818\n")]
    [InlineData("Wind speed,Power coefficient,Thrust coefficient\n4,0.338,0.818\n8,0.44153,0.806\n")]
    [InlineData("V (m/s),Rotor speed (rpm),Power (kW),Ct\n4,9,66.6,0.818\n8,14,696,0.806\n")]
    [InlineData("U,Tip speed (m/s),Aero power (kW),Electrical power (W),C_T (%)\n4,30,70,66600,81.8\n8,60,730,696000,80.6\n")]
    [InlineData("Wind [m/s],Power [MW],Thrust [MN]\n4,0.0666,0.040295\n8,0.696,0.158815\n")]
    [InlineData("Wind [m/s],Power [MW],Thrust [MN],Thrust Coefficient [-]\n4,0.0666,1,0.818\n8,0.696,1,0.806\n")]
    [InlineData("Wind,Power,Thrust\nkm/h,kW,kN\n14.4,66.6,40.295\n28.8,696,158.815\n")]
    [InlineData("Windgeschwindigkeit (kn);Schubbeiwert;Leistung (kW)\n7,77538;0,818;66,6\n15,55076;0,806;696\n")]
    [InlineData("Velocidad del viento,Coeficiente de empuje,Potencia\n4,0.818,66.6\n8,0.806,696\n")]
    public void Curves_are_found_by_heading_and_unit(string text) => Assert.Equal(
        [(4.0, 66.6, 0.818), (8, 696, 0.806)],
        Read(text, new()).Curves
            .Select(row => (Math.Round(row.WindSpeed, 3), Math.Round(row.Power / 1000, 1), Math.Round(row.ThrustCoefficient, 3))));

    [Theory]
    [InlineData("wind,power,ct\n4,66600,0.8\n8,696000,0.8\n", "power coefficient")]
    [InlineData("wind,power,ct\n3,0.4,0.8\n4,0.42,0.8\n8,0.45,0.8\n", "power coefficient")]
    [InlineData("wind,power,ct\n4,66,81\n8,696,80\n", "per cent")]
    [InlineData("wind,power,ct\n4,66,0.8\n8,696,0.8\n6,280,0.8\n", "must rise")]
    [InlineData("wind,power,rpm\n4,66,0.9\n8,696,1.4\n", "need columns")]
    [InlineData("wind,power 1.225,power 1.1,ct\n4,66,60,0.8\n8,696,630,0.8\n", "both headed")]
    public void Impossible_curves_are_refused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(text, new())).Message);

    [Theory]
    [InlineData("wind,power,thrust\n4,66,0.04\n8,696,0.158\n", "no rotor can do")]
    [InlineData("wind,power,ct\n4,3.3,0.8\n8,34.8,0.8\n", "power coefficient of 0.02")]
    [InlineData("tuuli,teho,työntö\n4,66,0.8\n8,696,0.8\n", "in the order wind speed, power, thrust")]
    public void Unlikely_curves_get_a_warning(string text, string words)
    {
        var problems = new Problems();
        Read(text, problems);
        Assert.Contains(words, Assert.Single(problems.All).Message);
    }

    private static CurveSheet Read(string text, Problems problems)
    {
        using var scratch = new Scratch();
        return new(scratch.Write("curves.csv", text), 80, problems);
    }
}
