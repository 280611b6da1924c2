using System.Text;
using ClusterFarm.Formats;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Setup;

public class LayoutTests
{
    [Theory]
    [InlineData("x,y\n423974.5,6151447\n424534,6151450\n")]
    [InlineData("423974.5 6151447\n  424534   6151450")]
    [InlineData("423974,5 6151447\n424534 6151450")]
    [InlineData("1, 423974.5, 6151447\n2, 424534, 6151450\n")]
    [InlineData("Wind farm, 2024;;\r\n;;\r\nNr;Northing (m);Easting (m)\r\n1;6.151.447;423.974,5\r\n;;\r\n2;6.151.450;424.534\r\n")]
    [InlineData("sep=|\nname|X|Y\n|[m]|[m]\nA 1|423 974,5|6\u00A0151\u00A0447\n# A 2|1|2\nA 3|424 534|6 151 450\n")]
    [InlineData("\"id\",\"easting_m\",\"northing_m\"\n\"a, b\",\"423,974.5\",\"6,151,447\"\nc,\"424,534\",\"6,151,450\"\n")]
    [InlineData("Layout\t2024\t3\nx [km]\ty [km]\n423,9745\t6151,447\n424,534\t6151,45\n")]
    [InlineData("# y x\n6151447 423974.5\n6151450 424534\n")]
    [InlineData("lat,lon,E,N\n55.5,7.8,423974.5,6151447\n55.5,7.9,424534,6151450\n")]
    public void Spreadsheets_of_one_farm_give_the_same_places(string text)
    {
        var sites = Read(text);
        Assert.Equal([(423974.5, 6151447.0), (424534, 6151450)], sites.Select(site => (Math.Round(site.X, 3), Math.Round(site.Y, 3))));
    }

    [Fact]
    public void Names_survive_utf16() =>
        Assert.Equal(["Mølle 1", "T2"], Read("name\tx\ty\nMølle 1\t0\t0\n\t500\t0\n", Encoding.Unicode).Select(site => site.Name));

    [Fact]
    public void Degrees_become_metres_east_and_north()
    {
        // At 60° north a degree is 55.80 km of longitude and 111.41 km of latitude.
        var sites = Read("latitude,longitude\n60,5\n60,5.01\n60.01,5\n");
        Assert.Equal(558.0, sites[1].X - sites[0].X, 0.1);
        Assert.Equal(1114.1, sites[2].Y - sites[0].Y, 0.1);
    }

    [Theory]
    [InlineData("x,y\n0,0\n500,oops\n", 3, "\"oops\"")]
    [InlineData("name,x,y\nA,0,\nB,500,0\n", 2, "must be a number")]
    [InlineData("x;y\n0;0\n1.260;0\n", 3, "three decimals or grouped thousands")]
    [InlineData("x;y\n0,5;0\n500.5;0\n", 3, "decimal mark")]
    [InlineData("7,0,0,90\n9,500,0,90\n", 1, "which of these 4 numbers")]
    [InlineData("turbine,easting\n1,500\n2,1000\n", 2, "which of these 2 numbers")]
    [InlineData("x,x,y\n0,0,0\n", 1, "both headed")]
    [InlineData("x,y\n", 0, "no row holds two numbers")]
    [InlineData("lon,lat\n423974,6151447\n", 2, "no place on Earth")]
    public void A_doubtful_table_is_refused_at_its_line(string text, int line, string words)
    {
        var problem = Assert.Throws<InputException>(() => Read(text)).Problem;
        Assert.Contains(words, problem.Message);
        Assert.Equal(line, problem.Where.Line);
    }

    [Theory]
    [InlineData(270, 3, 4)]
    [InlineData(180, 4, -3)]
    [InlineData(0, -4, 3)]
    public void The_map_is_turned_until_the_wind_blows_along_x(double direction, double x, double y)
    {
        var turned = Layout.Turn([new("", 3, 4, default)], direction)[0];
        Assert.Equal((x, y), (turned.X, turned.Y));
    }

    [Theory]
    [InlineData("wind_m_s,power_kW,thrust_coefficient\n4,66.6,0.818\n8,696,0.806\n")]
    [InlineData("V80\nCt;Power coefficient;Power (MW);Wind speed (m/s)\n0,818;0,3;0,0666;4\n0,806;0,4;0,696;8\n")]
    [InlineData("4 66.6 0.818\n8 696 0.806\n")]
    public void Curves_are_found_by_heading_and_unit(string text)
    {
        using var scratch = new Scratch();
        var curves = CurveSheet.Read(scratch.Write("curves.csv", text), 80);
        Assert.Equal([(4.0, 66600.0, 0.818), (8, 696000, 0.806)],
            curves.Select(row => (row.WindSpeed, Math.Round(row.Power), row.ThrustCoefficient)));
    }

    [Theory]
    [InlineData("wind,power,ct\n4,66600,0.8\n8,696000,0.8\n", "power coefficient")]
    [InlineData("wind,power,ct\n4,66,81\n8,696,80\n", "per cent")]
    [InlineData("wind,power,ct\n8,696,0.8\n4,66,0.8\n", "must rise")]
    public void Impossible_curves_are_refused(string text, string words)
    {
        using var scratch = new Scratch();
        Assert.Contains(words, Assert.Throws<InputException>(() => CurveSheet.Read(scratch.Write("curves.csv", text), 80)).Message);
    }

    private static Site[] Read(string text, Encoding? encoding = null)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["layout.csv"], text, encoding ?? Encoding.UTF8);
        return Layout.Read(scratch["layout.csv"], new());
    }
}
